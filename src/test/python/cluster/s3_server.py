"""Moto's S3 on loopback, behind a layer that logs requests and injects faults: s3_server.py PORT.

It runs in the environment s3. PUT /_faults takes a list of rules, each with a pattern for
"METHOD /bucket/key?query", the times that it applies, and a status or "hold". GET /_requests gives
the requests since then.
"""

import json
import logging
import re
import sys
import threading
from urllib.parse import parse_qs, urlsplit

from moto.moto_server.werkzeug_app import create_backend_app
from werkzeug import Request, Response, run_simple

CODES = {403: "AccessDenied", 500: "InternalError", 503: "SlowDown"}

s3 = create_backend_app("s3")
lock = threading.Lock()
rules, requests = [], []


def fault(request):
    line = f"{request.method} {request.full_path.rstrip('?')}"
    # The connector's audit header names the thread that made the request.
    thread = parse_qs(urlsplit(request.referrer or "").query).get("t0", [None])[0]
    with lock:
        rule = next((r for r in rules if r["times"] and re.search(r["pattern"], line)), {})
        if rule:
            rule["times"] -= 1
        requests.append({"line": line, "thread": thread, "fault": rule.get("status")})
    return rule.get("status")


@Request.application
def serve(request):
    if request.path == "/_faults":
        with lock:
            rules[:], requests[:] = json.loads(request.get_data()), []
        return Response()
    if request.path == "/_requests":
        return Response(json.dumps({"requests": requests}))
    status = fault(request)
    if status == "hold":
        threading.Event().wait()
    if status:
        request.get_data()
        error = f"<Error><Code>{CODES[status]}</Code><Message>Injected</Message></Error>"
        return Response(error, status, content_type="application/xml")
    return s3


logging.getLogger("werkzeug").setLevel(logging.ERROR)
run_simple("127.0.0.1", int(sys.argv[1]), serve, threaded=True)
