"""The usual harvesting script: Sickle, `session.merge` for each record, a commit for each page.

Its arguments are the repository's URL and the database's. It prints how many rows it has stored.
"""

import sys

from sickle import Sickle
from sqlalchemy import JSON, create_engine, func, select
from sqlalchemy.orm import DeclarativeBase, Mapped, Session, mapped_column

_PAGE = 100


class Base(DeclarativeBase):
    pass


class Row(Base):
    __tablename__ = "records"

    identifier: Mapped[str] = mapped_column(primary_key=True)
    datestamp: Mapped[str] = mapped_column(index=True)
    sets: Mapped[str]
    fields: Mapped[dict[str, list[str]]] = mapped_column(JSON)
    xml: Mapped[str]


def main(url: str, database_url: str) -> None:
    engine = create_engine(database_url.replace("postgresql:", "postgresql+psycopg:", 1))
    Base.metadata.create_all(engine)
    with Session(engine) as session:
        for count, record in enumerate(Sickle(url).ListRecords(metadataPrefix="oai_dc"), 1):
            row = Row(
                identifier=record.header.identifier,
                datestamp=record.header.datestamp,
                sets=" ".join(record.header.setSpecs),
                fields=record.metadata,
                xml=record.raw,
            )
            session.merge(row)
            if count % _PAGE == 0:
                session.commit()
        session.commit()
        print(session.scalar(select(func.count()).select_from(Row)))


if __name__ == "__main__":
    main(*sys.argv[1:])
