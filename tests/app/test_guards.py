"""What keeps the app safe on a shared computer, and what it does with bad input."""

import io
import socket
import subprocess
import sys
from urllib.parse import urlsplit

import pytest

from fleetlife import InputError
from fleetlife.app.desk import number_in
from fleetlife.app.project import Project
from fleetlife.app.server import create_app
from fleetlife.app.worker import Worker

HOME = "http://127.0.0.1:8123"
SCENARIO = 'format = 1\nhorizon_years = 2\neconomics.discount_rate = "5%"\n[assets.a]\nprice = 9\n'
COSTS = "cost\n4242\n5000\n"


@pytest.fixture(scope="module")
def worker(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("app") / "project")
    project.create()
    worker = Worker(project)
    yield project, worker
    worker.close()


class Browser:
    def __init__(self, project, worker):
        app = create_app(project, worker, "secret")
        app.config["PORT"] = 8123
        self.client, self.folder, self.worker = app.test_client(), project.folder, worker

    def get(self, path, host=HOME):
        return self.client.get(path, base_url=host)

    def post(self, path, origin=HOME, **data):
        return self.client.post(path, base_url=HOME, data=data, headers={"Origin": origin} if origin else {})

    def send(self, path, **data):
        """The page that a form leads to, once any work has ended."""
        response = self.post(path, **data)
        while response.status_code == 303 or self.worker.running:
            if job := self.worker.running:
                job.done.wait()
            path = response.location or path
            response = self.get(path)
        assert response.status_code == 200
        return response.text

    def upload(self, path, files):
        return self.send(path, upload=[(io.BytesIO(text.encode()), name) for name, text in files.items()])


@pytest.fixture
def stranger(worker):
    return Browser(*worker)


@pytest.fixture
def owner(stranger):
    stranger.get("/?token=secret")
    return stranger


@pytest.mark.parametrize("path", ["/", "/?token=wrong", "/?token=é", "/job", "/static/app.css", "/nowhere"])
def test_nothing_is_served_without_the_token(stranger, path):
    assert stranger.get(path).status_code == 403


def test_the_token_becomes_a_cookie_that_no_script_reads(stranger):
    response = stranger.get("/?token=secret")
    cookie = response.headers["Set-Cookie"]
    assert response.location == "/" and "HttpOnly" in cookie and "SameSite" in cookie and "secret" not in cookie
    assert "default-src 'none'" in stranger.get("/").headers["Content-Security-Policy"]


@pytest.mark.parametrize("host", ["http://example.test:8123", "http://127.0.0.1:8124"])
def test_another_host_is_refused_even_with_the_token(stranger, host):
    assert stranger.get("/?token=secret", host).status_code == 403


@pytest.mark.parametrize("origin", [None, "null", "http://127.0.0.1:9000", "http://example.test"])
def test_a_change_from_elsewhere_is_refused(owner, origin):
    before = list((owner.folder / "experiments").iterdir())
    assert owner.post("/experiments", origin, example="pump").status_code == 403
    assert list((owner.folder / "experiments").iterdir()) == before


def test_a_form_leads_back_only_to_the_app(owner):
    assert owner.post("/language", lang="es", back="//example.test").location == "/"


def test_an_upload_gets_a_name_of_ours(owner):
    owner.upload("/experiments", {"../../Bomba Nº1 <b>.toml": SCENARIO})
    assert [path.parent.name for path in owner.folder.parent.rglob("*-bomba-no1-b.toml")] == ["experiments"]
    assert "cannot be read here" in owner.upload("/files", {"run.exe": "MZ"})


@pytest.mark.parametrize("name", ["../../outside.csv", "..\\\\..\\\\outside.csv", "link.csv", "ABSOLUTE"])
@pytest.mark.parametrize("place", ["annual_costs.x", '[policies.p.set]\n"assets.a.annual_costs.x"'])
def test_a_scenario_reads_no_file_outside_the_project(owner, name, place):
    outside, link = owner.folder.parent / "outside.csv", owner.folder / "experiments/link.csv"
    outside.write_text(COSTS)
    if not link.exists():
        link.symlink_to(outside)
    text = f'{SCENARIO}{place} = {{ file = "{name.replace("ABSOLUTE", outside.as_posix())}" }}\n'
    assert "is outside the project" in owner.upload("/experiments", {"s.toml": text})
    stem = owner.worker._project.listed("experiments", "*-s.toml")[-1].stem
    assert "is outside the project" in owner.send(f"/experiments/{stem}", do="run")
    assert not list((owner.folder / "results").glob(f"*{stem}*"))


def test_a_scenario_keeps_the_tables_that_come_with_it_and_its_report_is_sandboxed(owner):
    text = SCENARIO + 'annual_costs.x = { file = "data/Costes.csv" }\n'
    assert 'role="alert"' not in owner.upload("/experiments", {"own.toml": text, "Costes.csv": COSTS})
    stem = next((owner.folder / "experiments").glob("*-own.toml")).stem
    owner.send(f"/experiments/{stem}", do="run", replications="2")
    name = next((owner.folder / "results").glob(f"*{stem}")).name
    assert "4242" in owner.get(f"/results/{name}/scenario.toml").text
    with owner.get(f"/results/{name}/framed.html") as report:
        policy = report.headers["Content-Security-Policy"]
    assert policy.startswith("sandbox") and "allow-same-origin" not in policy


@pytest.mark.parametrize("text", ["[[", "format = 1\nassets = 3\npolicies = [1]", "assets.a.failures = 'x'", ""])
def test_a_broken_scenario_can_be_mended_on_its_page(owner, text):
    assert 'role="alert"' in owner.upload("/experiments", {"broken.toml": text})
    stem = owner.worker._project.listed("experiments", "*-broken.toml")[-1].stem
    assert 'role="alert"' not in owner.send(f"/experiments/{stem}", text=SCENARIO)


def test_a_question_is_answered_on_the_page_and_never_for_the_user(owner):
    rows = "".join(f"U{n % 3},{100 * n},{'ZQ' if n % 2 else 'ZW'}\n" for n in range(1, 30))
    owner.upload("/files", {"log.csv": "Unit,Hours,Event\n" + rows})
    log = f"files/{next((owner.folder / 'files').glob('*-log.csv')).name}"
    assert "Open question" in owner.send("/files", do="use", **{f"use:{log}": "records"})
    assert "Open question" in owner.send("/reading", do="next")
    assert "Open question" not in owner.send("/reading", **{"answer:0:0": "failure", "answer:0:1": "other"})
    assert sorted(owner.worker._project.settings()["events"].values()) == ["failure", "other"]


@pytest.mark.parametrize(
    ("text", "number"),
    [("1,5", 1.5), ("1.5", 1.5), ("1.234,5", 1234.5), ("1,234.5", 1234.5), ("1 200 000", 1.2e6), ("0,125", 0.125)],
)
def test_either_decimal_mark_is_read(text, number):
    assert number_in(text, "x") == number


@pytest.mark.parametrize("text", ["1.459", "1,459", "1,2,3", "nan", "1.2.3", "12,34.5"])
def test_a_doubtful_number_is_refused(text):
    with pytest.raises(InputError, match=r"^x: "):
        number_in(text, "x")


def test_a_port_in_use_is_refused(launch, tmp_path):
    app = launch()
    port = urlsplit(app.address).port
    assert app.address.startswith(f"http://127.0.0.1:{port}/?token=")
    socket.create_connection(("127.0.0.1", port)).close()
    line = [sys.executable, "-m", "fleetlife", "app", "--no-browser", "--port", str(port)]
    second = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert second.returncode == 2 and second.stderr.startswith(f"Error: --port: cannot listen on port {port}")


def test_the_form_and_the_text_lose_nothing_to_each_other(owner):
    owner.upload("/experiments", {"both.toml": SCENARIO})
    file = next((owner.folder / "experiments").glob("*-both.toml"))
    path, form = f"/experiments/{file.stem}", {"value:horizon_years": "11"}
    page = owner.send(path, text=SCENARIO + "[broken", **form)
    assert "[broken</textarea>" in page and 'value="11"' in page
    assert "both in the form and in the TOML" in owner.send(path, text=SCENARIO.replace("= 2", "= 9"), **form)
    assert file.read_text() == SCENARIO
    owner.send(path, text=SCENARIO.replace("= 9", "= 8"), **form)
    assert file.read_text() == SCENARIO.replace("= 9", "= 8").replace("= 2", "= 11")
