"""docs/methods/upsampling.md"""
from manual import measured, table
from trainer_tables import tables_of_truths
from workshop import Workshop


@measured("upsampling-filters")
def filter_table(workshop: Workshop) -> str:
    _, _, rows = tables_of_truths(workshop)
    return table(list(rows[0]), (list(row.values()) for row in rows))
