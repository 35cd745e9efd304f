"""Historian exports, which have one tag and one value on each row."""

from dataclasses import replace

import polars as pl

from calculation.messages import gettext_noop
from records.tables import limits, words
from records.tables.layout import Header, kind
from records.tables.table import Table

MOST_COLUMNS = 8
BAD_QUALITY = r"(?i)^(bad|uncertain|invalid|questionable|fail|error|comm|buruk|rusak)"


def _share_of_numbers(cells: pl.Series) -> float:
    kinds = [kind(str(cell).strip()) for cell in cells.head(2000).drop_nulls().head(100)]
    return kinds.count("number") / max(1, kinds.count("number") + kinds.count("text"))


def _tag_and_values(table: Table) -> tuple[str, list[str]] | None:
    """The column that names the tags and those that hold their values, if the table is of that kind."""
    spec = table.spec
    others = [h for h in table.headers if not words.QUALITY_HEADER.match(h) and not words.UNIT_HEADER.match(h)]
    if not 2 <= len(others) <= (limits.MAX_COLUMNS if spec.tag_column else MOST_COLUMNS) or (
        not spec.tag_column and spec.columns and all(map(table.matching, spec.columns))
    ):
        return None
    numeric = [header for header in others if _share_of_numbers(table.cells[header]) > 0.5]
    named = table.matching(spec.value_column) if spec.value_column else list(filter(words.VALUE_HEADER.search, others))
    values = named[:1] or [header for header in numeric if words.fold(header) not in ("no", "id", "index")]
    if spec.tag_column:
        return next(((tag, values) for tag in table.matching(spec.tag_column) if values), None)
    candidates = [h for h in others if h not in values and table.cells[h].null_count() * 10 <= table.cells.height]
    candidates = [h for h in candidates if h not in numeric or (named and words.TAG_HEADER.search(h))]
    if not values or not candidates:
        return None
    wanted = set(map(words.fold, spec.columns))
    tags = {h: table.text(h).unique().drop_nulls().head(limits.MAX_COLUMNS + 1) for h in candidates}
    tag = max(tags, key=lambda h: (len(wanted & set(map(words.fold, tags[h]))), tags[h].len(), -others.index(h)))
    times, pairs = table.places["time"], pl.DataFrame([table.places["time"], table.cells[tag].alias("tag")])
    tells_rows_apart = times.n_unique() * 1.3 < pairs.n_unique()
    is_named = bool(named and words.TAG_HEADER.search(tag)) or bool(wanted & set(map(words.fold, tags[tag])))
    return (tag, values) if is_named or tells_rows_apart else None


def split_tags(table: Table) -> list[Table]:
    """A table for each tag, with the tag for a header; any other table as it is."""
    if not (found := _tag_and_values(table)):
        return [table]
    (tag, values), remarks = found, table.remarks
    remarks.note(gettext_noop("One tag on each row: “%(tag)s” names it."), tag=tag)
    tags = table.text(tag)
    limits.check(tags.n_unique() * len(values), limits.MAX_COLUMNS, limits.TOO_MANY_COLUMNS, remarks.file)
    untagged = table.places.filter(tags.is_null() & table.text(values[0]).is_not_null())
    remarks.faults(
        gettext_noop("%(place)s: the row has a value but no tag."), untagged.with_columns(text=pl.lit("")), tag
    )
    cells = pl.DataFrame([table.cells[header] for header in values])
    for quality in filter(words.QUALITY_HEADER.match, table.headers):
        flags = table.text(quality)
        bad = (flags.str.contains(BAD_QUALITY) | ((flags == "0") & (flags == "192").any())).fill_null(False)
        remarks.left_out(gettext_noop("No reading, marked as of bad quality: rows %(rows)s."), table.places.filter(bad))
        cells = pl.DataFrame([column.set(bad, None) for column in cells])
    units = next((table.text(header) for header in table.headers if words.UNIT_HEADER.match(header)), None)
    keys = pl.DataFrame({"tag": tags, "unit": tags.clear(tags.len()) if units is None else units}).with_row_index()
    groups = (
        keys.drop_nulls("tag").group_by("tag", maintain_order=True).agg("index", pl.col("unit").drop_nulls().unique())
    )
    tables = []
    for name, rows, its_units in zip(groups["tag"], groups["index"], groups["unit"], strict=True):
        if len(set(map(words.fold, its_units))) > 1:
            remarks.fault(gettext_noop("%(file)s gives the tag “%(tag)s” in more than one unit."), tag=name)
        name, unit = words.column_name(words.plain(name[:500])) or tag, its_units[0] if its_units.len() else ""
        names = [name] if len(values) == 1 else [f"{name} {header}" for header in values]
        columns = [Header(own, own, unit=unit) for own in names]
        own_cells = pl.DataFrame([column.gather(rows).alias(own) for column, own in zip(cells, names, strict=True)])
        tables.append(replace(table, columns=columns, cells=own_cells, places=table.places[rows]))
    return tables
