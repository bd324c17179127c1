"""A first sitting with the real JupyterLab, in headless Chromium."""

import json
import os
import re
import secrets
import shutil
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect, sync_playwright

PATIENCE = 60  # seconds, for a loaded machine
expect.set_options(timeout=PATIENCE * 1000)


@pytest.fixture
def lab_url(kernel_name, tmp_path):
    token = secrets.token_hex()
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--ip=127.0.0.1", "--port=0", "--allow-root"]
    command += [f"--IdentityProvider.token={token}", "--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    private = {f"JUPYTER_{name}_DIR": str(tmp_path / name.lower()) for name in ("CONFIG", "DATA", "RUNTIME")}
    (tmp_path / "config" / "labconfig").mkdir(parents=True)
    quiet = {"disabledExtensions": {"@jupyterlab/apputils-extension:announcements": True}}
    (tmp_path / "config" / "labconfig" / "page_config.json").write_text(json.dumps(quiet))
    with open(tmp_path / "server.log", "w") as log:
        server = subprocess.Popen(command, cwd=tmp_path, env=os.environ | private, stdout=log, stderr=log)
    try:
        deadline = time.monotonic() + PATIENCE
        while not (found := re.search(r"http://127\.0\.0\.1:[1-9]\d*", (tmp_path / "server.log").read_text())):
            assert server.poll() is None and time.monotonic() < deadline, (tmp_path / "server.log").read_text()
            time.sleep(0.1)
        yield f"{found[0]}/lab?token={token}"
    finally:
        server.terminate()
        server.wait(PATIENCE)


@pytest.fixture
def page(lab_url):
    browser_path = os.environ.get("PETZ_BROWSER") or shutil.which("chromium")
    assert browser_path, "no Chromium: run `make test`, which installs one, or set PETZ_BROWSER"
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=browser_path, args=["--disable-gpu", "--disable-quic"])
        page = browser.new_page(viewport={"width": 1280, "height": 2400})
        page.set_default_timeout(PATIENCE * 1000)
        page.goto(lab_url)
        yield page
        browser.close()


class Notebook:
    def __init__(self, page):
        self.page = page
        self.cells = page.locator(".jp-Notebook .jp-CodeCell")

    def wait_idle(self):
        expect(self.page.get_by_text("Go (petz) | Idle")).to_be_visible()

    def write(self, code):
        """Put code in the last cell, and leave the cursor behind it."""
        editor = self.cells.last.locator(".cm-content")
        editor.click()
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.insert_text(code)
        expect(editor).to_contain_text(code.splitlines()[-1])
        return self.cells.nth(self.cells.count() - 1)

    def run(self, code):
        cell, count = self.write(code), self.cells.count()
        self.page.keyboard.press("Shift+Enter")
        expect(self.cells).to_have_count(count + 1)
        return cell.locator(".jp-OutputArea")

    def press(self, command):
        self.page.locator(f'.jp-NotebookPanel-toolbar [data-command="{command}"]').click()


def test_a_first_sitting(page):
    card = page.locator('.jp-LauncherCard[data-category="Notebook"]', has_text=re.compile("petz", re.I))
    page.wait_for_function("icon => icon.naturalWidth > 0", arg=card.locator("img").element_handle())
    card.click()
    notebook = Notebook(page)
    notebook.wait_idle()

    expect(notebook.run("crossover := 0.1\nCapacity(BSC(crossover), 0.6)")).to_contain_text("0.258413")

    figure = notebook.run('Plot(Curve("sine", Linspace(0, 6, 50), func(x float64) float64 { return math.Sin(x) }))')
    page.wait_for_function("image => image.naturalWidth > 300", arg=figure.locator("img").element_handle())
    highlighted = notebook.cells.nth(1).locator(".cm-line span")
    expect(highlighted.get_by_text("func", exact=True)).to_have_css("font-weight", "700")

    cell = notebook.write("Depolari")
    page.keyboard.press("Tab")
    expect(page.locator(".jp-Completer-item.jp-mod-active")).to_contain_text("Depolarizing")
    page.keyboard.press("Enter")
    expect(cell.locator(".cm-content")).to_have_text("Depolarizing")

    notebook.write("Capacity(")
    page.keyboard.press("Shift+Tab")
    expect(page.locator(".jp-Tooltip")).to_contain_text("func Capacity(")
    page.keyboard.press("Escape")

    loop = notebook.run('fmt.Println("spinning")\nfor {}')
    expect(loop).to_contain_text("spinning")
    notebook.press("notebook:interrupt-kernel")
    expect(loop).to_contain_text(re.compile("interrupt", re.I))
    notebook.wait_idle()
    expect(notebook.run("crossover * 5")).to_contain_text("0.5")

    notebook.press("notebook:restart-kernel")
    with page.expect_response(re.compile("/restart")):
        page.locator(".jp-Dialog .jp-mod-accept").click()
    notebook.wait_idle()
    expect(notebook.run("crossover")).to_contain_text("undefined: crossover")
    notebook.wait_idle()
    expect(notebook.run("6 * 7")).to_contain_text("42")
