import base64
import http.client
import json
import os
import re
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from support import SAMPLE, TRANSPOT, WITH_A_DOUBTFUL_LINE, run, writers
from support.browser import chromium

HOSTILE = "<img src=x onerror=alert(1)> 😀 zebra"
TOKEN = "a-secret-of-the-test"


@contextmanager
def serving(folder, *options):
    with subprocess.Popen(
        [*TRANSPOT, "web", "--port", "0", *options], cwd=folder, stderr=subprocess.PIPE, text=True
    ) as server:
        try:
            yield next(found[1] for line in server.stderr if (found := re.search(r"http://(127.0.0.1:\d+)", line)))
        finally:
            server.kill()


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    shutil.copytree(SAMPLE, folder := tmp_path_factory.mktemp("web") / "sample")
    with (folder / "memory.tsv").open("a", encoding="utf-8") as file:
        file.write(f"{HOSTILE}\tשלום {HOSTILE}\n")
    run("lookup", "vault", cwd=folder)
    with serving(folder) as address:
        yield address


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser, address):
    page, asked = browser.new_page(viewport={"width": 1100, "height": 620}), []
    page.on("request", lambda request: asked.append(request.url))
    expect.set_options(timeout=60_000)
    yield page
    assert all(url.startswith("http://127.0.0.1:") for url in asked)
    page.close()


def ask(address, path, body=None, method=None, **headers):
    connection = http.client.HTTPConnection(address, timeout=120)
    connection.request(method or ("POST" if body else "GET"), path, body, headers)
    response = connection.getresponse()
    return response.status, json.loads(response.read())


def shoot(page, name):
    if folder := os.environ.get("TRANSPOT_SCREENSHOTS"):
        page.screenshot(path=Path(folder, f"{name}.png"))


def test_the_methods_over_http(address):
    assert (
        ask(address, "/api/lookup?query=mot+de+passe&reverse=true&limit=1")[1]["translations"][0]["text"] == "password"
    )
    assert (
        ask(address, "/api/match", json.dumps({"segment": "The hard disk is full."}))[1]["matches"][0]["score"] == 100
    )
    assert ask(address, "/rpc", json.dumps({"id": 1, "method": "status"}))[1]["result"]["ready"]


def test_a_notification_gets_no_response_object(address):
    notification = {"jsonrpc": "2.0", "method": "status"}
    for message in (notification, {**notification, "method": "absent"}, [notification] * 2):
        connection = http.client.HTTPConnection(address, timeout=120)
        connection.request("POST", "/rpc", json.dumps(message))
        response = connection.getresponse()
        assert (response.status, response.read()) == (204, b"")
    status, answers = ask(address, "/rpc", json.dumps([notification, {**notification, "id": 7}]))
    assert (status, [answer["id"] for answer in answers]) == (200, [7])


def test_amagama(address):
    assert ask(address, "/tmserver/languages/") == (200, {"sourceLanguages": ["en"], "targetLanguages": ["fr"]})
    text = quote("The hard/disk is\nfull.", safe="")
    found = ask(address, f"/tmserver/en_us/fr/unit/{text}?min_similarity=80&max_candidates=1")[1]
    assert found == [
        {"source": "The hard disk is full.", "target": "Le disque dur est plein.", "quality": 90, "rank": 90}
    ]


def test_the_requests_of_weblate(address):
    """Those of its 5.14: two that try the address, then one for each segment, in a listed pair."""

    def get(*parts):
        return ask(address, "/".join(["/tmserver", *(quote(part, safe="") for part in parts)]))

    status, languages = get("languages", "")
    assert status == 200
    assert get("en", "de", "unit", "test") == (200, [])
    pair = languages["sourceLanguages"][0], languages["targetLanguages"][0]
    assert get("en", "de", "unit", "The hard disk is full.") == (200, [])
    assert get(*pair, "unit", "100% / a?b=c#d") == (200, [])
    best = get(*pair, "unit", "The hard disk is full.")[1][0]
    assert (best["source"], best["target"], best["quality"]) == (
        "The hard disk is full.",
        "Le disque dur est plein.",
        100,
    )


@pytest.mark.parametrize(
    ("path", "options", "status", "cause"),
    [
        ("/api/status", {"Host": "elsewhere.example"}, 403, "Host"),
        ("/api/status", {"Host": "127.0.0.1.example"}, 403, "Host"),
        ("/api/status", {"Origin": "http://elsewhere.example"}, 403, "Origin"),
        ("/api/status", {"Origin": "null"}, 403, "Origin"),
        ("/api/lookup", {}, 400, "query"),
        ("/api/lookup?query=a&limit=many", {}, 400, "limit"),
        ("/api/lookup", {"body": "{"}, 400, "not JSON"),
        ("/api/lokup", {}, 404, "'lookup'"),
        ("/static/../app.py", {}, 404, "no such address"),
        ("/tmserver/en/de", {}, 404, "/tmserver/languages/"),
        ("/tmserver/en/fr/unit/a?max_candidates=-1", {}, 400, "max_candidates"),
        ("/tmserver/en/fr/unit/a", {"method": "PUT"}, 405, "PUT"),
    ],
)
def test_refusals_name_their_cause(address, path, options, status, cause):
    code, answer = ask(address, path, **options)
    assert code == status and cause in answer["error"]["message"]


@pytest.mark.browser
def test_another_address_needs_a_token(indexed, page):
    assert "needs a token" in run("web", "--host", "0.0.0.0", cwd=indexed).stderr
    with serving(indexed, "--token", TOKEN) as address:
        basic = "Basic " + base64.b64encode(f"any:{TOKEN}".encode()).decode()
        shown = [
            ask(address, "/api/status", Authorization=value)[0] for value in ("", "Bearer no", f"Bearer {TOKEN}", basic)
        ]
        assert shown == [401, 401, 200, 200]
        page.goto(f"http://{address}/?query=password#token={TOKEN}")
        expect(page.locator(".translations bdi").first).to_have_text("mot de passe")
        assert TOKEN not in page.url


@pytest.mark.browser
def test_the_page_asks_for_the_token_and_keeps_only_a_session(indexed, page):
    token = "a+secret/of the=tést"
    found = "mot de passe"
    with serving(indexed, "--token", token) as address:
        assert "?token" not in ask(address, "/api/status")[1]["error"]["message"]
        assert ask(address, f"/api/status?token={quote(token, safe='+')}")[0] == 200
        page.goto(f"http://{address}/?query=password")
        page.get_by_label("needs its token").fill("wrong")
        page.keyboard.press("Enter")
        expect(page.get_by_role("alert")).to_have_text("That is not the token.")
        shoot(page, "web-token")
        page.get_by_label("needs its token").fill(token)
        page.keyboard.press("Enter")
        expect(page.locator(".translations bdi").first).to_have_text(found)

        with page.context.expect_page() as opened:
            page.evaluate("address => { window.open(address, '_blank', 'noopener') }", page.url)
        expect(opened.value.locator(".translations bdi").first).to_have_text(found)
        opened.value.close()
        assert "secret" not in page.evaluate("JSON.stringify([localStorage, sessionStorage, document.cookie])")

        page.evaluate("localStorage.setItem('session', 'of an earlier server')")
        page.reload()
        expect(page.get_by_role("dialog")).to_be_visible()
        page.evaluate("token => { location.hash = 'token=' + token }", token)
        expect(page.locator(".translations bdi").first).to_have_text(found)
        assert "secret" not in page.url


@pytest.mark.slow
def test_amagama_serves_no_other_script(tmp_path):
    writers.write(tmp_path / "a.po", writers.po([("Open the file", "打开文件")], target="zh_CN"))
    with serving(tmp_path) as address:
        codes = ["zh_hans", "zh_cn", "zh-SG", "zh_hant", "zh_TW"]
        answers = [ask(address, f"/tmserver/en/{code}/unit/Open%20the%20file")[1] for code in codes]
        assert list(map(len, answers)) == [1, 1, 1, 0, 0]
        assert ask(address, "/tmserver/languages/")[1]["targetLanguages"] == ["zh_cn", "zh_hans"]


@pytest.mark.browser
def test_the_page_by_keyboard_and_by_address(page, address):
    page.goto(f"http://{address}/")
    expect(page.get_by_label("Method")).to_be_hidden()
    page.goto(f"http://{address}/?methods=true")
    page.keyboard.type("storage pool\n")
    expect(page.locator(".translations bdi")).to_have_text(["groupe de stockage", "pool de stockage"])
    shoot(page, "web")
    page.locator(".translations button").first.press("ArrowDown")
    expect(page.locator("article").first.locator("mark")).to_have_text(["storage pool", "pool de stockage"])
    page.get_by_label("Term").fill("backup")
    page.get_by_label("Method").select_option("nc")
    page.get_by_role("button", name="Next").press("Enter")
    expect(page.locator("nav")).to_contain_text("21–40")
    assert page.url.endswith("?query=backup&method=nc")
    page.go_back()
    expect(page.locator(".translations bdi").first).to_have_text("groupe de stockage")
    page.goto(f"http://{address}/?query=vault")
    expect(page.locator(".translations button").first).to_have_text("coffrefrom comparable texts")
    page.goto(f"http://{address}/?query=a(&syntax=regex")
    expect(page.get_by_role("status")).to_contain_text("at column 3")


@pytest.mark.browser
def test_other_occurrences_are_one_row_and_the_other_side_one_click(page, tmp_path):
    writers.write(tmp_path / "m.po", writers.po(WITH_A_DOUBTFUL_LINE))
    with serving(tmp_path) as address:
        page.goto(f"http://{address}/?query=timeout")
        expect(page.locator(".translations bdi")).to_have_text(["délai", "6 other occurrences"])
        page.get_by_role("button", name="6 other occurrences").click()
        expect(page.locator("article")).to_have_count(6)
        shoot(page, "others")
        page.goto(f"http://{address}/?query=délai")
        page.get_by_role("button", name="The other side has it 2 times").click()
        expect(page.locator(".translations bdi").first).to_have_text("timeout")


@pytest.mark.browser
def test_text_stays_text_in_the_dark_on_a_narrow_screen_and_right_to_left(page, address):
    page.emulate_media(color_scheme="dark")
    page.set_viewport_size({"width": 360, "height": 640})
    page.goto(f"http://{address}/?query=zebra")
    expect(page.locator("article p")).to_have_text([HOSTILE, f"שלום {HOSTILE}"])
    expect(page.locator("article mark").first).to_have_text("zebra")
    expect(page.locator("article p").last).to_have_css("direction", "rtl")
    expect(page.locator("body")).to_have_css("color", "rgb(255, 255, 255)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    shoot(page, "narrow")


@pytest.mark.browser
def test_sketches_and_lines(page, address):
    page.goto(f"http://{address}/?query=backup&view=sketch")
    page.locator("summary", has_text="incremental").first.click()
    expect(page.locator("details[open] mark").first).to_contain_text("incremental backup")
    shoot(page, "web-sketch")
    page.get_by_label("Show").select_option("lines")
    page.get_by_label("Sort by").select_option("right")
    expect(page.locator(".line")).to_have_count(49)
    shoot(page, "lines")


@pytest.mark.browser
def test_a_first_sketch_shows_how_far_the_tagging_is(page, address):
    held = []
    page.route("**/api/sketch", lambda route: held.append(route))
    page.route("**/api/status", lambda route: route.fulfill(json={"ready": True, "tagged": 0.4}))
    page.goto(f"http://{address}/?query=backup&view=sketch")
    expect(page.get_by_role("status")).to_have_text("Tagging the text, which is done once: 40%")
    held[0].continue_()
    expect(page.get_by_role("status")).to_contain_text("backup")
