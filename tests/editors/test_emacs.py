"""The manual's set-up, in real Emacs."""

import re
import shutil
import subprocess

import pytest

from support import ROOT, SAMPLE, require, writers

pytestmark = pytest.mark.editor

# In batch mode there is no command loop, so its hooks are run by hand.
DAY = r"""
(defun wait-for (check)
  (with-timeout (90 (error "Nothing came"))
    (while (not (funcall check)) (accept-process-output nil 0.2))))
(find-file "new.po")
(run-hooks 'post-command-hook)
(wait-for #'eglot-current-server)
(wait-for (lambda () (eq t (plist-get (jsonrpc-request (eglot-current-server) :transpot/status nil) :ready))))
(search-forward "encry")
(let (hover)
  (eglot-hover-eldoc-function (lambda (text &rest _) (setq hover text)))
  (wait-for (lambda () hover))
  (princ hover))
(search-forward "la clé de ch")
(let ((completion-in-region-function
       (lambda (start end table &optional _)
         (let ((first (car (all-completions "" table))))
           (delete-region start end)
           (insert first)
           (funcall (plist-get completion-extra-properties :exit-function) first 'finished)))))
  (completion-at-point))
(save-buffer)
"""


def test_a_hover_and_a_completion(tmp_path):
    require(shutil.which("emacs"), "Emacs")
    snippet = re.search(r"```elisp\n(.*?)```", (ROOT / "docs" / "editors.md").read_text("utf-8"), re.S)[1]
    script = writers.write(
        tmp_path / "init.el", f";; -*- lexical-binding: t; coding: utf-8 -*-\n(package-initialize)\n{snippet}{DAY}"
    )
    path = writers.write(
        tmp_path / "work" / "new.po", writers.po([("Export the encryption key", "Exporter la clé de ch")])
    )
    path.write_text(path.read_text("utf-8").replace('msgid "Export', '#, fuzzy\nmsgid "Export'), "utf-8")
    shutil.copy(SAMPLE / "memory.tsv", path.parent)
    command = ["emacs", "--batch", "--eval", "(prefer-coding-system 'utf-8)", "--load", script]
    done = subprocess.run(command, cwd=path.parent, capture_output=True, encoding="utf-8", timeout=200)
    assert done.returncode == 0, done.stderr
    assert "clé de chiffrement" in done.stdout
    assert 'msgstr "Exporter la clé de chiffrement"' in path.read_text("utf-8")
