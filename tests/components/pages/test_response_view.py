from components.pages.driveline import response
from components.state.session import View
from studies.document.presets import preset
from studies.document.share_link import Link
from tests.helpers import changed


def finding(document):
    return response.VIEW.work(View(Link(document))).finish()[0].blocks[0].text


def test_a_peak_below_the_running_speed_is_told_apart_from_the_worst_in_service():
    said = finding(preset("generating-set"))
    assert "rpm, below the running speed: " in said
    assert "In service, its worst is " in said
    assert "running speed" not in finding(preset("marine-two-stroke"))


def test_a_limit_that_a_misfire_breaks_says_whether_the_verdict_covers_it():
    rated = changed(preset("generating-set"), {"driveline.shafts.0.rated_torque": "1 N*m"})
    assert finding(rated).endswith("That breaks its limit, but the verdict leaves misfires out.")
    assert finding(changed(rated, {"duty.misfire": True})).endswith("That breaks its limit.")
