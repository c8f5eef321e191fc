"""Our kind of figure. Import this module only once Matplotlib is known to be installed."""

import io

from matplotlib.figure import Figure


class NotebookFigure(Figure):
    """Shows in a notebook even where pyplot, which would see to that, was never imported."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png")
        return image.getvalue()
