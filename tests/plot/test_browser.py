"""The page in a headless Chromium with the network off, used as a reader would use it."""

import io
from contextlib import contextmanager
from functools import cache

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_uga
from benchmarks.browser import MISSING, chromium, launched, new_tab, search, settled
from nx_uga.cli import main
from nx_uga.plot._page import whole_graph

pytest.importorskip("bokeh", reason="needs the extra nx-uga[html]")
playwright = pytest.importorskip("playwright.sync_api", reason="the browser tests need playwright")
Image = pytest.importorskip("PIL.Image")

DEVICES = {
    "laptop": {"width": 1100, "height": 700},
    "phone": {"width": 390, "height": 780, "is_mobile": True, "has_touch": True},
}
BLUE, ORANGE = (0x3B, 0x6F, 0xB6), (0xF2, 0x85, 0x22)
ODD = ["</script><b>x</b>", "$$a$$", "<!--<script>", "$title ${x} &amp; \\n", "\"'`", "北京 Zoë"]


@pytest.fixture(scope="module")
def browser():
    if chromium() is None:
        pytest.skip(MISSING)
    with launched() as browser:
        yield browser


@pytest.fixture(scope="module")
def opened(browser, tmp_path_factory):
    """Opens a page's text from a file. Any request or script error fails the test."""
    faults = []

    @cache  # a new tab takes longer than a test
    def tab(device):
        page = new_tab(browser, **DEVICES[device])
        page.on("request", lambda sent: sent.is_navigation_request() or faults.append(sent.url))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda said: said.type == "log" or faults.append(said.text))
        return page

    @contextmanager
    def opened(html, device="laptop"):
        file, page = tmp_path_factory.mktemp("page") / "page.html", tab(device)
        file.write_text(html, encoding="utf-8")
        faults.clear()
        page.goto(file.as_uri())
        yield settled(page.frames[1] if html.startswith("<iframe") else page)
        assert (faults, page.url) == ([], file.as_uri())

    return opened


def middle(page):
    box = page.locator("#plot").bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def facts(page, place="#details"):
    return dict(zip(texts(page, f"{place} dt"), texts(page, f"{place} dd"), strict=True))


def listed_ties(page):
    """For each list, its names and weights."""
    while (more := page.locator("#details .more:visible")).count():
        more.first.click()
    lists = page.locator("#details .ties").all()
    return [list(zip(texts(x, ".name"), texts(x, ".aside"), strict=True)) for x in lists]


def pixels(page):
    shot = page.screenshot(clip=page.locator("#plot").bounding_box())
    return np.asarray(Image.open(io.BytesIO(shot)).convert("RGB"), int)


def count_of(color, image):
    return int((image == color).all(axis=2).sum())


def radius_in_the_middle(page):
    image = pixels(settled(page))
    rightwards = image[len(image) // 2, image.shape[1] // 2 :]
    return (rightwards == rightwards[0]).all(axis=1).argmin()


@pytest.fixture(scope="module")
def office():
    """Two dense teams, whose people have names that differ from their ids."""
    G = nx.random_partition_graph([70, 50], 0.6, 0.03, seed=0)
    for i, (u, v) in enumerate(G.edges):
        G[u][v]["weight"] = 1 + i % 97
    for v in G:
        G.nodes[v].update(name=f"Person {v:03}", team=["sales", "legal"][G.nodes[v].pop("block")])
    G.nodes[7]["name"] = "Zoë Müller"
    H = nx_uga.spectral_sparsify(G)
    return G, H, nx_uga.plot.interactive(G, H, label="name", color="team").html


def test_search_hover_and_click(opened, office):
    G, H, html = office
    with opened(html) as page:
        assert f"{len(H.edges)} of {len(G.edges):,} edges" in page.inner_text("#size")
        lower, upper = nx_uga.spectral_bounds(G, H)
        assert f"{lower:.3g} to {upper:.3g}" in page.inner_text("#bounds")

        search(page, "zoe mul")
        degrees = {"degree": str(G.degree(7)), "weighted degree": f"{G.degree(7, 'weight'):,}"}
        assert texts(page, "#details h2") == ["Zoë Müller"]
        assert facts(page) == {"team": "sales", "id": "7", **degrees}
        assert f"draws {H.degree(7)} of the {G.degree(7)}" in page.inner_text("#details")
        (ties,) = listed_ties(page)
        assert dict(ties) == {G.nodes[v]["name"]: str(G[7][v]["weight"]) for v in G[7]}
        assert ties == sorted(ties, key=lambda tie: -int(tie[1]))
        assert set(texts(page, "#labels span")) <= {"Zoë Müller", *dict(ties)}

        page.keyboard.press("Escape")
        assert page.is_hidden("#details")
        page.mouse.move(*middle(page))  # where the search has put the node
        assert texts(page, "#tooltip strong") == ["Zoë Müller"]
        assert facts(page, "#tooltip")["team"] == "sales"
        page.mouse.click(*middle(page))
        assert texts(page, "#details h2") == ["Zoë Müller"]
        page.locator("#details .ties button").first.click()
        assert texts(page, "#details h2") == [ties[0][0]]

        search(page, "119")  # an id
        assert texts(page, "#details h2") == ["Person 119"]
        search(page, "LEGAL")  # an attribute
        assert facts(page)["team"] == "legal"
        search(page, "nobody")
        assert "No name matches “nobody”" in page.inner_text("#matches")


def test_the_legend_zoom_and_pan(opened, office):
    with opened(office[2]) as page:
        before, at_first = pixels(page), texts(page, "#labels span")
        assert texts(page, "#legend .name") == ["sales", "legal"]
        assert min(count_of(BLUE, before), count_of(ORANGE, before)) > 2000
        page.get_by_role("button", name="legal").click()
        picked = pixels(settled(page))
        assert count_of(BLUE, picked) == 0 < count_of(ORANGE, picked)
        page.get_by_role("button", name="legal").click()

        page.mouse.move(*np.argwhere((before == BLUE).all(axis=2)).mean(axis=0)[::-1])
        page.mouse.wheel(0, -300)
        playwright.expect(page.locator("#labels span").nth(len(at_first) + 3)).to_be_attached()
        zoomed = pixels(settled(page))
        page.mouse.down()
        page.mouse.move(*middle(page), steps=3)
        page.mouse.up()
        assert np.mean(pixels(settled(page)) != zoomed) > 0.02
        assert page.is_hidden("#details")  # a drag is no click
        page.get_by_role("button", name="Show the whole network").click()
        assert texts(settled(page), "#labels span") == at_first

        page.mouse.move(*middle(page))
        page.mouse.wheel(0, 5000)  # the network must not shrink out of sight
        assert 0.1 < count_of(BLUE, pixels(settled(page))) / count_of(BLUE, before) < 0.4


def test_on_a_phone(opened, office):
    with opened(office[2], "phone") as page:
        assert page.evaluate("document.documentElement.scrollWidth") == 390
        search(page, "Person 100")
        page.get_by_role("button", name="Close").tap()
        x, y = middle(page)
        page.touchscreen.tap(x, y)
        assert texts(page, "#details h2") == ["Person 100"]

        before, screen = radius_in_the_middle(page), page.context.new_cdp_session(page)
        for kind, gap in [("Start", 20), *(("Move", gap) for gap in range(30, 80, 10)), ("End", 0)]:
            fingers = [{"x": x + side * gap, "y": y, "id": side + 1} for side in (-1, 1) if gap]
            screen.send(
                "Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": fingers}
            )
        assert radius_in_the_middle(page) > 1.3 * before > 0
        assert page.evaluate("visualViewport.scale") == 1  # the picture grew, and not the page


def test_names_and_attributes_show_as_typed(opened, tmp_path):
    G = nx.cycle_graph(ODD)
    for node, other in zip(G, reversed(ODD), strict=True):
        G.nodes[node].update({ODD[0]: other, "__proto__": "p", "base64": "b"})
    nx.write_graphml(G, source := tmp_path / "<b>$size&.graphml")
    assert main(["draw", str(source), "-o", str(tmp_path / "a.html"), "--color", ODD[0], "-q"]) == 0
    with opened((tmp_path / "a.html").read_text(encoding="utf-8")) as page:
        assert page.title() == page.inner_text("h1") == source.name
        assert sorted(texts(page, "#labels span")) == sorted(ODD)
        assert sorted(texts(page, "#legend .name")) == sorted(ODD)
        for node, attributes in G.nodes(data=True):
            search(page, node)
            page.mouse.move(0, 0)
            page.mouse.move(*middle(page))
            assert texts(page, "#details h2") == texts(page, "#tooltip strong") == [node]
            assert facts(page) == facts(page, "#tooltip") == attributes | {"degree": "2"}
            assert set(texts(page, "#details .name")) == set(G[node])
        assert page.locator("b").count() == 0


def test_direction_and_sign_show(opened):
    D = nx.DiGraph()
    D.add_weighted_edges_from([("a", "b", 2), ("c", "a", 0.5), ("a", "c", -3), ("d", "a", -1)])
    pos = {"a": (0, 1), "b": (2, 2), "c": (2, 1.5), "d": (2, 1)}
    pos["far"] = pos["d"][0], 0
    D.add_node("far")
    with opened(nx_uga.plot.interactive(D, pos=pos, clusters=[0] * 5, signed=True).html) as page:
        image = pixels(page)
        level = image[len(image) // 2 - 6 : len(image) // 2 + 6]  # around the arc from d to a
        redness = (level[..., 0] - level[..., 2]).clip(0).sum(axis=0)
        start, end = np.flatnonzero(redness)[[0, -1]]
        head = redness[start + (end - start) // 4 :].argmax() + (end - start) // 4
        assert 0.3 < head / (end - start) < 0.45  # past the middle, on its way to the left
        assert texts(page, "#legend .name")[1:] == [
            "positive",
            "negative",
            "from sender to receiver",
        ]
        search(page, "a")
        roles = [f"{s} ties {d}: 1" for s in ("Positive", "Negative") for d in ("sent", "received")]
        assert texts(page, "#details h3") == roles
        assert listed_ties(page) == [[("b", "2")], [("c", "0.5")], [("c", "-3")], [("d", "-1")]]


def test_a_page_that_cannot_hold_every_tie_has_each_nodes_strongest(opened, monkeypatch):
    monkeypatch.setattr(whole_graph, "_BYTES_FOR_TIES", 100)
    C = pd.DataFrame(np.random.default_rng(0).normal(size=(50, 40))).add_prefix("v").corr()
    with opened(nx_uga.plot.interactive(C, signed=True, color=range(40)).html) as page:
        assert texts(page, "#legend .ticks span") == ["0", "19.5", "39"]
        search(page, "v5")
        others = C["v5"].drop("v5")
        positive, negative = ([name for name, _ in each] for each in listed_ties(page))
        assert positive == others.nlargest(10).index.tolist()
        assert negative == others.nsmallest(10).index.tolist()
        assert f"only the first 10 of the {(others < 0).sum()}" in page.inner_text("#details")


def test_a_projection_too_large_to_form_says_what_it_lists(opened, monkeypatch):
    monkeypatch.setattr(whole_graph, "_MOST_PROJECTED_EDGES", 100)
    with opened(nx_uga.plot.interactive(nx_uga.projection(np.ones((50, 2)))).html) as page:
        search(page, "3")
        assert facts(page)["weighted degree"] == "98"
        assert "only the drawn ones" in page.inner_text("#details")


@pytest.mark.parametrize("n", [0, 1])
def test_graphs_without_edges(opened, n):
    with opened(nx_uga.plot.interactive(nx.empty_graph(n)).html) as page:
        search(page, "0")
        assert ("no ties" in page.inner_text("body")) == bool(n)


def test_in_a_notebooks_frame(opened):
    with opened(nx_uga.plot.interactive(nx.path_graph(ODD))._repr_html_()) as frame:
        search(frame, ODD[0])
        assert texts(frame, "#details h2") == [ODD[0]]
