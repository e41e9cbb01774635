import re
from xml.etree import ElementTree

import pytest

from components.app.machine_picture import drawing_of
from components.state.session import View
from studies.document.presets import preset, preset_titles
from studies.document.share_link import Link
from tests import largest
from tests.helpers import changed


def drawn(document, units="si"):
    return drawing_of(View(Link(document, units=units)))


def shapes(drawing, style):
    """The corners of each shape of a style."""
    paths = (e.get("d") for e in ElementTree.fromstring(drawing.svg) if e.get("class") == style)
    return [
        [complex(float(x), float(y)) for x, y in re.findall(r"(-?[\d.]+),(-?[\d.]+)", path)]
        for path in paths
        if path
    ]


def test_every_machine_fits_its_frame():
    documents = [preset(name) for name in preset_titles() if name != "locomotive-su"]
    for document in [*documents, largest.cylinders(), largest.masses()]:
        drawing = drawn(document)
        height = float(ElementTree.fromstring(drawing.svg).get("height"))
        assert height <= 172
        assert len(drawing.svg) < 60_000
        for style in ("liner", "piston", "wheel", "mass", "crank", "rim"):
            for corner in (corner for shape in shapes(drawing, style) for corner in shape):
                assert 0 <= corner.real <= 290
                assert 0 <= corner.imag <= height


def test_a_locomotive_has_none():
    assert drawn(preset("locomotive-su")) is None


def test_the_wheel_and_the_bore_share_a_scale():
    drawing = drawn(changed(preset("car-four"), {"machine.flywheel.radius": "215 mm"}))
    (wheel,), liner = shapes(drawing, "wheel"), shapes(drawing, "liner")[-1]
    assert abs(wheel[1] - wheel[0]) / abs(liner[3] - liner[0]) == pytest.approx(430 / 86, rel=0.01)


def test_the_caption_has_power_swept_volume_and_firing_order():
    # 4 × π/4 × (86 mm)³ is 1.998 L, or 121.9 in³.
    assert "110 kW at 6000 rpm · 2 L swept" in drawn(preset("car-four")).alt
    assert "122 in³" in drawn(preset("car-four"), "us").alt
    assert "1-5-3-6-2-4" in drawn(preset("generating-set")).alt


def test_a_name_stays_text():
    name = "<b>&'\""
    line = {
        "masses": [{"name": name, "inertia": "1 kg*m^2"}],
        "shafts": [{"name": "shaft", "from": "flywheel", "to": name, "stiffness": "1 MN*m/rad"}],
    }
    drawing = drawn(changed(preset("car-four"), {"driveline": line}))
    assert name in [element.text for element in ElementTree.fromstring(drawing.svg)]


@pytest.mark.parametrize(("count", "labels"), [(6, "1,6 2,5 3,4"), (12, "1 2 3 4 5 6")])
def test_a_crowded_crank_star_names_the_first_cylinder_of_each_crank(count, labels):
    firings = [*range(count // 2), *reversed(range(count // 2, count))]
    cylinders = [{"phase": f"{720 * firing / count} deg"} for firing in firings]
    drawing = drawn(changed(preset("car-four"), {"machine.cylinders": cylinders}))
    texts = [e.text for e in ElementTree.fromstring(drawing.svg) if e.tag.endswith("text")]
    end = texts.index("crank star")
    assert texts[end - count // 2 : end] == labels.split()
