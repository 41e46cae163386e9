import random
import shutil

import numpy as np
import pytest
from scipy import sparse

import transpot
from support import SAMPLE, eventually, marked, run, texts, writers
from support.client import Client
from transpot.assist.comparable import worm


@pytest.fixture(scope="module")
def sample():
    with transpot.load(folder=SAMPLE) as engine:
        yield engine


def topical(seed, words, topics=40, joint=" "):
    """Sentences that each draw on one topic. Word n belongs to a few topics, whatever the seed."""
    members, draw = [random.Random(topic).sample(range(len(words)), 10) for topic in range(topics)], random.Random(seed)
    return "\n\n".join(joint.join(words[n] for n in draw.sample(draw.choice(members), 5)) + "." for _ in range(2500))


def names(count, letters):
    draw = random.Random(letters)
    return sorted({"".join(draw.choices(letters, k=7)) for _ in range(count)})


def test_a_term_that_the_memory_lacks(sample):
    found = sample.lookup("vault")
    first = found.translations[0]
    assert (found.occurrences, first.text, first.origin, first.count) == (0, "coffre", "comparable", 0)
    assert ("tape", "bande") in first.support
    assert (first.examples[0].source, marked(first.examples[0], "target")) == ("", ["coffre"])
    assert texts(sample.lookup("coffre", reverse=True))[0] == "vault"
    assert {t.origin for t in sample.lookup("hard disk").translations} <= {"memory", "glossary"}
    assert texts(sample.lookup("qzxjw")) == []


def test_the_sample_greets_a_new_user_with_no_warning():
    done = run("lookup", "vault", cwd=SAMPLE)
    assert "coffre" in done.stdout and "warning" not in done.stderr


def test_a_phrase_that_no_text_has_is_tried_part_by_part(sample):
    assert texts(sample.lookup("tape vault"))[0] == "bande dans un coffre"


def test_hover_and_completion_mark_suggestions():
    with Client(SAMPLE) as client:
        assert "**coffre** ≈ from comparable texts" in client.hover("new.po", 'msgid "Open the va‸ult"\nmsgstr ""')[1]
        items = client.items("new.po", 'msgid "Open the vault"\nmsgstr "Ouvrez le cof‸"')
        assert ("coffre", "from comparable texts") in [(item["label"], item["detail"]) for item in items]


def test_worms_formulas():
    assert worm.weighted_mutual_information(np.array(2), np.array(4), np.array(5), 40) == pytest.approx(0.05 * 2)
    vectors = sparse.csr_array(np.array([[3.0, 4.0], [0.0, 1.0]]))
    assert worm.cosine(vectors, np.array([6.0, 8.0])) == pytest.approx([1, 0.8])
    assert worm.euclidean(vectors, np.array([3.0, 0.0])) == pytest.approx([4, 10**0.5])


def test_the_pilot_a_word_finds_itself_in_the_other_half(tmp_path):
    words = names(900, "bcdfgklmnprstvz")
    for seed, half in enumerate(("one", "other")):
        writers.write(tmp_path / f"{half}.txt", topical(seed, words, topics=300))
    with transpot.load(
        source_corpus="one.txt", target_corpus="other.txt", source="en-US", target="en-GB", folder=tmp_path
    ) as engine:
        firsts = {word: texts(engine.lookup(word, method="worm", limit=1)) for word in words[::9]}
    found = [own == [word] for word, own in firsts.items() if own]
    assert len(found) > 80 and np.mean(found) > 0.6


def test_context_alone_finds_chinese_words(tmp_path):
    chinese = "电脑 网络 文件 系统 密码 用户 数据 软件 硬盘 屏幕 键盘 程序 窗口 菜单 图片 声音 颜色 时间 地址 邮件 学校 医院 银行 市场 政府 公司 城市 农村 天气 音乐".split()
    english = names(len(chinese), "bcdfgklmnp")
    writers.write(tmp_path / "en.txt", topical(1, english, 12))
    writers.write(tmp_path / "zh.txt", topical(2, chinese, 12, "的"))
    writers.write(
        tmp_path / "seeds.tsv", "".join(f"{a}\t{b}\n" for a, b in list(zip(english, chinese, strict=True))[5:])
    )
    with transpot.load(
        glossary="seeds.tsv", source_corpus="en.txt", target_corpus="zh.txt", source="en", target="zh", folder=tmp_path
    ) as engine:
        assert sum(b in texts(engine.lookup(a, limit=3)) for a, b in zip(english[:5], chinese, strict=False)) >= 4


def test_corpora_are_followed(tmp_path):
    shutil.copytree(SAMPLE, folder := tmp_path / "sample")
    with transpot.load(folder=folder) as engine:
        engine.wait()
        for path in (folder / "texts" / "fr").iterdir():
            path.write_text(path.read_text("utf-8").replace("coffre", "caveau"), "utf-8")
        eventually(lambda: texts(engine.lookup("vault"))[0] == "caveau")


def test_warnings_say_what_to_do(tmp_path):
    writers.write(tmp_path / "fr" / "scan.pdf", writers.pdf([[]]))
    writers.write(tmp_path / "fr" / "a.txt", "The wind is in the sails of the mill.")
    options = "--source-corpus", SAMPLE / "texts" / "en", "--target-corpus", "fr", "--from", "en", "--to", "fr"
    done = run("lookup", "vault", *options, cwd=tmp_path)
    for words in (
        "scan.pdf: 1 of its 1 pages",
        "target corpus has only 9 words",
        "seems to be in en",
        "Add a general dictionary",
    ):
        assert words in done.stderr
    missing = run("lookup", "vault", *options, "--target-corpus", "lost", cwd=tmp_path)
    assert missing.returncode == 2 and "lost: there is no such file" in missing.stderr
