"""A result's tables, for the figures of limits on events and VaR and of whole numbers."""

import json
import math

import tailbound
from platform_support import ROOT

RELEASED = ROOT / "src/test/resources/release/outputs/solve/result.json"


def test_a_result_on_events_has_flat_tables():
    document = json.loads(RELEASED.read_text())
    drivers = [{"event": "17", "loss": 3, "share": 0.75}, {"event": "4", "loss": 1, "share": 0.25}]
    limit = {"name": "pml", "basis": "occurrence", "measure": "var", "var": 2, "multiplier": None}
    curve = {"exact": True, "return_periods": [10], "losses": [2]}
    limit |= {"breached": False, "exceedance": curve, "driving_events": drivers}
    document["limits"] = [limit]
    document["changes"] = document["turnover"] | {"name": "changes", "breached": True}
    document["objective"]["gap"] = None

    result = tailbound.Result({"result.json": json.dumps(document)}, "", [])

    columns = ["basis", "measure", "var", "multiplier", "breached", "fresh"]
    assert list(result.limits.columns) == columns
    assert result.limits.loc["pml", "measure"] == "var"
    assert math.isnan(result.limits.loc["pml", "multiplier"])
    assert result.driving_events.loc["pml", "share"].to_dict() == {"17": 0.75, "4": 0.25}
    assert result.breaches == ["changes"]
    assert math.isnan(result.gap)


def test_a_released_result_has_no_events():
    assert tailbound.Result({"result.json": RELEASED.read_text()}, "", []).driving_events.empty
