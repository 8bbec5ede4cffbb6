"""Firefox and WebKit, which is Safari's engine, each on a virtual screen and driven by Selenium.

Both are given the path of their driver, so Selenium Manager, which would download one, never runs.
"""

import os
import shutil
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By

from tests.browser.driver import SETTLED

PATIENCE_SECONDS = 150
# geckodriver turns off updates, telemetry and safe browsing. These stop the rest of Firefox's own traffic.
FIREFOX_OFFLINE = {
    "browser.region.network.url": "",
    "dom.push.connection.enabled": False,
    "extensions.getAddons.cache.enabled": False,
    "extensions.systemAddon.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.dns.disabled": True,  # the server needs no name, and nothing else finds its host
}
FIND = r"""
const [selector, text] = arguments;
const holdsText = element => element.textContent.replace(/\s+/g, " ").includes(text);
return [...document.querySelectorAll(selector)].filter(holdsText).find(element => element.checkVisibility());
"""


def program(name):
    path = shutil.which(name)
    if path is None:
        raise SystemExit(f"{name} is not on PATH. .ci/run shows how to install it.")
    return path


def start_firefox(environment):
    options = webdriver.FirefoxOptions()
    options.binary_location = program("firefox-esr")
    downloads = {
        "browser.download.folderList": 2,  # the folder that is named next
        "browser.download.dir": environment["HOME"],
        "browser.download.alwaysOpenPanel": False,
    }
    for name, value in (FIREFOX_OFFLINE | downloads).items():
        options.set_preference(name, value)
    return webdriver.Firefox(options, webdriver.FirefoxService(program("geckodriver"), env=environment))


def start_webkit(environment):
    """The driver starts WebKit's own small browser, which downloads to the home folder."""
    service = webdriver.WebKitGTKService(program("WebKitWebDriver"), env=environment)
    return webdriver.WebKitGTK(webdriver.WebKitGTKOptions(), service)


ENGINES = {"firefox": start_firefox, "webkit": start_webkit}


@contextmanager
def virtual_screen():
    """Yields its name."""
    command = [
        program("Xvfb"),
        "-displayfd",
        "1",
        "-screen",
        "0",
        "1600x1200x24",
        "-nolisten",
        "tcp",
        "-noreset",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as screen:
        try:
            yield f":{int(screen.stdout.readline())}"  # Xvfb writes its number once it is ready
        finally:
            screen.terminate()


@contextmanager
def new_browser(engine):
    """With a home folder and a profile of its own, and so with no cookies."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home, virtual_screen() as screen:
        environment = {"DISPLAY": screen, "HOME": home, "PATH": os.environ["PATH"], "LANG": "C.UTF-8"}
        with ENGINES[engine](environment) as driver:
            driver.set_window_size(1366, 1100)
            driver.set_script_timeout(PATIENCE_SECONDS)
            yield Browser(driver, environment)


def wait_until(condition, awaited):
    """Returns the condition's first true value."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while time.monotonic() < deadline:
        if value := condition():
            return value
        time.sleep(0.1)
    raise AssertionError(f"Waited in vain for {awaited}")


class Browser:
    """What a user does and sees. Each action returns when the page has settled."""

    def __init__(self, driver, environment):
        self.driver = driver
        self.environment = environment

    def find(self, selector, text=""):
        """Waits for a visible element that matches the CSS selector and holds the text."""
        return wait_until(
            lambda: self.driver.execute_script(FIND, selector, text), f"{selector} with {text!r}"
        )

    def settle(self):
        self.driver.execute_script(f"const settled = {SETTLED}; return settled();")

    def open(self, address):
        self.driver.get(address)
        self.find("h1")
        self.settle()

    def reload(self):
        self.driver.refresh()
        self.find("h1")
        self.settle()

    def click(self, selector, text=""):
        self.find(selector, text).click()
        self.settle()

    def point_at(self, element):
        """By its place, since WebKit's driver refuses an element that lies under another, as in a chart."""
        box = self.driver.execute_script("return arguments[0].getBoundingClientRect().toJSON()", element)
        actions = ActionChains(self.driver)
        actions.w3c_actions.pointer_action.move_to_location(
            box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        )
        actions.perform()
        self.settle()

    def click_at_pointer(self):
        ActionChains(self.driver).click().perform()
        self.settle()

    def type(self, keys):
        """Into whatever has the focus."""
        ActionChains(self.driver).send_keys(keys).perform()
        self.settle()

    def paste(self, text):
        """Another program puts the text on the screen's clipboard, and the user presses Ctrl+V."""
        xclip = [program("xclip"), "-selection", "clipboard"]
        subprocess.run(
            xclip, input=text.encode(), env=self.environment, stderr=subprocess.DEVNULL, check=True
        )
        wait_until(lambda: self.clipboard() == text, "the clipboard")
        ActionChains(self.driver).key_down(Keys.CONTROL).send_keys("v").key_up(Keys.CONTROL).perform()
        self.settle()

    def clipboard(self, kind="UTF8_STRING"):
        xclip = [program("xclip"), "-selection", "clipboard", "-out", "-target", kind]
        return subprocess.run(xclip, env=self.environment, capture_output=True).stdout.decode()

    def upload(self, path, data_name):
        """`data_name` is what the page then calls the data. A saved study goes by its data file."""
        self.driver.find_element(By.CSS_SELECTOR, ".st-key-uploader input").send_keys(str(path))
        self.find(".st-key-undo", f"Undo opening “{data_name}”")
        self.settle()

    def download(self, label, suffix):
        """Returns the bytes of the file that the button gives."""
        self.click("button", label)
        home = Path(self.environment["HOME"])

        def finished():
            # Both engines hold the name with an empty file, and then move the finished one there.
            return [file for file in home.glob(f"*{suffix}") if file.stat().st_size > 0]

        [file] = wait_until(finished, f"a {suffix} file")
        return file.read_bytes()
