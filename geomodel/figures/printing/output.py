"""From any scene to a sheet."""

from geomodel.figures.printing import chart, plan, space
from geomodel.figures.printing.pen import Pen
from geomodel.figures.printing.sheet import Paper, house_settings
from geomodel.figures.printing.style import Style
from geomodel.figures.scene import Scene
from geomodel.study.view import View


def draw(scene: Scene, view: View, style: Style) -> Paper:
    with house_settings():
        if len(scene.axes) == 3:
            return space.draw(scene, view, Pen(style))
        return (chart if scene.axes else plan).draw(scene, Pen(style))
