"""The web server, and what keeps it safe on a shared computer.

It listens on 127.0.0.1. The launch token is exchanged for a cookie, Host is checked on every request against DNS
rebinding, and Origin on every change against forged forms.
"""

import html
import logging
import secrets
import sys
import tempfile
import threading
import webbrowser
from pathlib import Path
from typing import Any

import waitress
from flask import Flask, abort, g, jsonify, request
from jinja2 import ChoiceLoader, PackageLoader, StrictUndefined
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge
from werkzeug.wrappers import Response

from fleetlife.app import experiments, fleet, plan, reading, results
from fleetlife.app.desk import Desk, Refusal, desk, go, language, page, typed
from fleetlife.app.project import Project
from fleetlife.app.worker import Worker
from fleetlife.core import limits
from fleetlife.core.errors import InputError
from fleetlife.core.messages import app as says
from fleetlife.core.notices import LANGUAGES
from fleetlife.core.options import whole_option
from fleetlife.report.wording.language import Language
from fleetlife.report.wording.text import visible

_ADDRESS = "127.0.0.1"
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; frame-src 'self'; "
    "form-action 'self'; frame-ancestors 'none'; base-uri 'none'"
)
_FORM_BYTES = 4 * limits.SCENARIO_BYTES  # a scenario's text, once it is encoded
_YEAR_SECONDS = 365 * 24 * 3600


def create_app(project: Project, worker: Worker, token: str, lang: str = "en") -> Flask:
    """Set `config["PORT"]` once it is known."""
    app = Flask(__name__)
    app.config.update(
        TOKEN=token,
        COOKIE=secrets.token_urlsafe(32),
        MAX_CONTENT_LENGTH=limits.TABLE_BYTES,
        MAX_FORM_MEMORY_SIZE=_FORM_BYTES,
        MAX_FORM_PARTS=100_000,
    )
    app.extensions["fleetlife"] = Desk(project, worker, lang)
    app.jinja_options = {
        "loader": ChoiceLoader([PackageLoader("fleetlife.app"), PackageLoader("fleetlife.report", "render")]),
        "undefined": StrictUndefined,
        "finalize": lambda value: visible(value) if type(value) is str else value,
        "trim_blocks": True,
        "lstrip_blocks": True,
    }

    @app.before_request
    def _before() -> Response | None:
        return _admit(app.config)

    app.after_request(_with_headers)
    app.register_error_handler(InputError, _refuse)
    app.register_error_handler(OSError, _refuse)
    app.register_error_handler(HTTPException, _explain)
    app.add_url_rule("/", "home", lambda: page("home.html", project=project.folder))
    app.add_url_rule("/job", view_func=_progress)
    app.add_url_rule("/cancel", view_func=_cancel, methods=["POST"])
    app.add_url_rule("/language", view_func=_choose_language, methods=["POST"])
    for module in (reading, fleet, plan, experiments, results):
        app.register_blueprint(module.pages)
    return app


def _same(given: str, secret: str) -> bool:
    return secrets.compare_digest(given.encode(errors="replace"), secret.encode())


def _admit(config: dict[str, Any]) -> Response | None:
    port = config["PORT"]
    host = request.headers.get("Host", "")
    if host not in (f"{_ADDRESS}:{port}", f"localhost:{port}"):
        abort(403)
    cookie = f"fleetlife-{port}"  # a browser sends a cookie to every port of its host
    if request.method == "GET" and _same(request.args.get("token", ""), config["TOKEN"]):
        response = go("/")
        response.set_cookie(cookie, config["COOKIE"], httponly=True, samesite="Lax")
        return response
    if not _same(request.cookies.get(cookie, ""), config["COOKIE"]):
        abort(403)
    g.lang = request.cookies.get("fleetlife-lang") if request.cookies.get("fleetlife-lang") in LANGUAGES else None
    if request.method in ("GET", "HEAD"):
        return None
    if request.headers.get("Origin") != f"http://{host}":
        abort(403)
    if request.path not in ("/cancel", "/language"):
        desk().refusal = None
        if desk().worker.running:
            raise InputError(says.BUSY())
        desk().worker.job = None
    return None


def _with_headers(response: Response) -> Response:
    response.headers.setdefault("Content-Security-Policy", _POLICY)
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Referrer-Policy"] = "same-origin"
    response.headers["Cross-Origin-Resource-Policy"] = "same-origin"
    response.headers["Cache-Control"] = "no-store"
    return response


def _refuse(error: InputError | OSError) -> Response | tuple[str, int]:
    """A form goes back to its page with the problem and with what was typed."""
    notices = error.notices if isinstance(error, InputError) else (says.WORK_FAILED(reason=str(error)),)
    if request.method != "POST":
        return page("problem.html", notices, status=400), 400
    desk().refusal = Refusal(request.path, notices, request.form.to_dict())
    return go(request.full_path.rstrip("?"))


def _explain(error: HTTPException) -> Response | tuple[str, int]:
    status = error.code or 500
    if isinstance(error, RequestEntityTooLarge):
        desk().refusal = Refusal(request.path, (says.FILE_TOO_LARGE(most=limits.TABLE_BYTES // 10**6),))
        return go(request.path)
    if status == 403:
        text = language()(
            "Open the address that `fleetlife app` printed when it started.",
            "Abra la dirección que `fleetlife app` mostró al arrancar.",
        )
        return Response(text, 403, mimetype="text/plain")
    return page("problem.html", status=status), status


def _progress() -> Response:
    job = desk().worker.running
    return jsonify(job and {"task": job.task.text(language().code), "share": job.share})


def _back() -> Response:
    """To the page that a form names, if it is one of ours."""
    path = typed("back")
    is_ours = path.startswith("/") and path[1:2] not in ("/", "\\") and path.isprintable()
    return go(path if is_ours else "/")


def _cancel() -> Response:
    desk().worker.cancel()
    return _back()


def _choose_language() -> Response:
    response = _back()
    if typed("lang") in LANGUAGES:
        response.set_cookie("fleetlife-lang", typed("lang"), _YEAR_SECONDS, httponly=True, samesite="Lax")
    return response


def serve(folder: Path, port: int, lang: str, *, browser: bool) -> None:
    """Print the address, and serve until Ctrl-C."""
    Language(lang)
    port = whole_option(port, "--port", low=0, high=65535)
    project, token = Project(folder), secrets.token_urlsafe(32)
    project.create()
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a page asks for all its figures at once
    worker = Worker(project)
    try:
        app = create_app(project, worker, token, lang)
        try:
            server = waitress.create_server(app, host=_ADDRESS, port=port, threads=8, ident=None)
        except OSError as error:
            raise InputError(says.PORT_TAKEN(port=port, reason=str(error.strerror)).at("--port")) from None
        app.config["PORT"] = server.effective_port
        address = f"http://{_ADDRESS}:{server.effective_port}/?token={token}"
        print(address, flush=True)
        print(says.RUNNING(folder=str(project.folder)).text(lang), file=sys.stderr, flush=True)
        with tempfile.TemporaryDirectory(prefix=".open-", dir=project.folder) as private:
            if browser:
                _open(address, Path(private, "fleetlife.html"))
            server.run()
    finally:
        worker.close()


def _open(address: str, file: Path) -> None:
    """By way of a private file, since other users can read the arguments of the browser's process."""
    link = html.escape(address)
    file.write_text(f'<meta http-equiv="refresh" content="0;url={link}"><a href="{link}">Fleetlife</a>', "ascii")
    threading.Thread(target=webbrowser.open, args=(file.as_uri(),), daemon=True).start()
