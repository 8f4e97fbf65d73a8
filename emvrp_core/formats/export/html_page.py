"""The parts that the pages to print share. A page is one file, and loads nothing."""

from collections.abc import Iterable, Mapping
from html import escape
from importlib.resources import files

from emvrp_core.formats.export.report import ROADS_CREDIT, ROADS_LICENCE_URL, PlanReport
from emvrp_core.formats.writing import utf8


def page(title: str, style_sheet: str, sections: Iterable[str]) -> bytes:
    styles = (files(__package__).joinpath(name) for name in ("page.css", style_sheet))
    return utf8(
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(title)}</title>\n"
        f"<style>\n{''.join(style.read_text('utf-8') for style in styles)}</style>\n"
        f"{''.join(sections)}</html>\n"
    )


def facts(texts: Mapping[str, str]) -> str:
    pairs = (f"<div><dt>{escape(k)}</dt><dd>{escape(v)}</dd></div>" for k, v in texts.items())
    return f"<dl>{''.join(pairs)}</dl>"


def alert(title: str, lines: Iterable[str], style: str = "alert") -> str:
    items = "".join(f"<li>{escape(line)}</li>" for line in lines)
    return f'<aside class="{style}"><h2>{title}</h2><ul>{items}</ul></aside>' if items else ""


def table(titles: Iterable[str], rows: Iterable[str], style: str) -> str:
    head = "".join(f"<th>{escape(title)}</th>" for title in titles)
    body = f"<tbody>\n{''.join(rows)}</tbody>"
    return f'<table class="{style}"><thead><tr>{head}</tr></thead>{body}</table>\n'


def row(cells: Mapping[str, str], style: str = "") -> str:
    """The cells are HTML already. On a phone, each shows its title itself."""
    opening = f'<tr class="{style}">' if style else "<tr>"
    tags = (f'<td data-title="{escape(title)}">{cell}</td>' for title, cell in cells.items())
    return f"{opening}{''.join(tags)}</tr>\n"


def credit(report: PlanReport) -> str:
    link = f'<a href="{ROADS_LICENCE_URL}">{ROADS_LICENCE_URL.partition("www.")[2]}</a>'
    return f'<p class="small">Roads {ROADS_CREDIT}: {link}</p>' if report.credit else ""
