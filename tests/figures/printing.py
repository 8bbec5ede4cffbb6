"""What a typesetter would object to in a printed figure."""

from itertools import combinations

from matplotlib.backends.backend_agg import FigureCanvasAgg

from circruns.figures.backends.as_matplotlib import as_matplotlib

TOLERANCE = 0.75  # points, since a text's box is a little larger than its letters


def texts_of(printed):
    with as_matplotlib(printed) as figure:
        return [text.get_text() for text in figure.axes[0].texts]


def faults_of(printed):
    with as_matplotlib(printed) as figure:
        figure.set_dpi(288)
        renderer, texts = FigureCanvasAgg(figure).get_renderer(), figure.axes[0].texts
        boxes = [
            (text, text.get_window_extent(renderer).padded(-4 * TOLERANCE))
            for text in texts
            if text.get_text()
        ]
        return [
            *(("small", text.get_text()) for text in texts if text.get_fontsize() < 7),
            *(
                ("clipped", text.get_text())
                for text, box in boxes
                if figure.bbox.count_contains(box.corners()) < 4
            ),
            *(
                (a.get_text(), b.get_text())
                for (a, one), (b, other) in combinations(boxes, 2)
                if one.overlaps(other)
            ),
        ]
