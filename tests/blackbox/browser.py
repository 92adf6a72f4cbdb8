"""Headless Chromium on the console, driven as a user would drive it."""

import json
import os
import shutil

from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException, TimeoutException
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select, WebDriverWait

PATIENCE = 30  # seconds; only a failing test waits this long
CHROMIUM, DRIVER = shutil.which("chromium"), shutil.which("chromedriver")
FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --disable-dev-shm-usage --no-proxy-server
    --window-size=1500,1000""".split()
NO_OTHER_HOSTS = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"


class Browser:
    """Selectors are CSS. Whatever looks at the page waits until it is so."""

    def __init__(self, folder):
        self.downloads = folder / "downloads"
        options = webdriver.ChromeOptions()
        options.binary_location = CHROMIUM
        as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
        for flag in [*FLAGS, NO_OTHER_HOSTS, f"--user-data-dir={folder / 'profile'}", *as_root]:
            options.add_argument(flag)
        options.add_experimental_option(
            "prefs", {"download.default_directory": str(self.downloads)}
        )
        options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
        self.driver = webdriver.Chrome(service=Service(DRIVER), options=options)

    def open(self, server, place=""):
        self.driver.get(f"{server.url}/#{place}")

    def leave(self):
        self.driver.get("about:blank")

    def errors(self):
        """What the page has written to the browser's console since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser")]

    def requests(self):
        """The URLs that the page has asked for since the last call."""
        log = self.driver.get_log("performance")
        events = [json.loads(entry["message"])["message"] for entry in log]
        sent = [each["params"] for each in events if each["method"] == "Network.requestWillBeSent"]
        return [each["request"]["url"] for each in sent if each["documentURL"].startswith("http")]

    def until(self, condition):
        wait = WebDriverWait(self.driver, PATIENCE, 0.02, [StaleElementReferenceException])
        try:
            return wait.until(lambda _: condition())
        except TimeoutException:
            raise AssertionError(f"not so; the page says: {self.texts('body')}") from None

    def texts(self, selector):
        """Of the visible elements, as they are now, with white space made single spaces."""
        script = """return [...document.querySelectorAll(arguments[0])]
            .filter((each) => each.checkVisibility()).map((each) => each.innerText)"""
        return [" ".join(text.split()) for text in self.driver.execute_script(script, selector)]

    def sees(self, selector, part=""):
        """The text of the first such element that has `part` in it."""
        return self.until(lambda: [text for text in self.texts(selector) if part in text])[0]

    def shows(self, selector, texts):
        self.until(lambda: self.texts(selector) == texts)

    def find(self, selector, part=""):
        script = """return [...document.querySelectorAll(arguments[0])]
            .find((each) => each.checkVisibility() && each.textContent.includes(arguments[1]))"""
        return self.until(lambda: self.driver.execute_script(script, selector, part))

    def click(self, selector, part=""):
        def clicked():
            element = self.find(selector, part)
            self.driver.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
            element.click()
            return True

        self.until(clicked)

    def press(self, *keys):
        webdriver.ActionChains(self.driver).send_keys(*keys).perform()

    def fill(self, button, fields=None):
        """Opens the button's dialog and fills it in. Returns the curl line that it shows."""
        self.click("main button", button)
        for name, value in (fields or {}).items():
            control = self.driver.find_element(By.NAME, name)
            if control.tag_name == "select":
                Select(control).select_by_value(value)
            else:
                control.clear()
                control.send_keys(value)
        return self.sees("dialog .shell code")

    def act(self, button, fields=None, result="success"):
        self.fill(button, fields)
        self.click("dialog button.primary")
        self.sees("#outcome", f"{result} {button}")
        self.shows("dialog", [])
