"""The app as a user starts it, in a process of its own."""

import subprocess
import sys

import pytest


class Launched:
    def __init__(self, folder, *options):
        line = [sys.executable, "-m", "fleetlife", "app", "--folder", str(folder), "--port", "0", "--no-browser"]
        self.folder = folder
        self.process = subprocess.Popen([*line, *options], stdout=subprocess.PIPE, text=True)
        self.address = self.process.stdout.readline().strip()
        self.root = self.address.partition("/?")[0]

    def kill(self):
        self.process.kill()
        self.process.communicate()  # which waits for the worker too, since it holds the same pipe


@pytest.fixture
def launch(tmp_path):
    started = []

    def start(*options):
        started.append(Launched(tmp_path / "project", *options))
        return started[-1]

    yield start
    for app in started:
        if app.process.poll() is None:
            app.kill()
