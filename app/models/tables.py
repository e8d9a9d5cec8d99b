"""The tables of project.db. A change here needs a migration in `migrations/versions`."""

from datetime import datetime

from sqlalchemy import BigInteger, ForeignKey, Index, MetaData
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column, relationship


class Base(DeclarativeBase):
    # SQLite can only alter a constraint that has a name.
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_name)s",
            "ix": "ix_%(table_name)s_%(column_0_name)s",
        }
    )


class ProjectRow(Base):
    """There is exactly one."""

    __tablename__ = "project"

    id: Mapped[int] = mapped_column(primary_key=True)
    title: Mapped[str]
    template: Mapped[str]
    created: Mapped[datetime]


class DependencyRow(Base):
    __tablename__ = "dependency"

    id: Mapped[str] = mapped_column(primary_key=True)
    position: Mapped[int]
    command: Mapped[str]
    source_folder: Mapped[str]
    source_extension: Mapped[str]
    target_folder: Mapped[str]
    target_extension: Mapped[str]
    switches: Mapped[list["SwitchRow"]] = relationship(
        cascade="all, delete-orphan", lazy="selectin", order_by="SwitchRow.position"
    )


class SwitchRow(Base):
    __tablename__ = "switch"

    dependency_id: Mapped[str] = mapped_column(
        ForeignKey("dependency.id", ondelete="CASCADE"), primary_key=True
    )
    letter: Mapped[str] = mapped_column(primary_key=True)
    position: Mapped[int]
    value: Mapped[str]


class DrawerRow(Base):
    """A folder in sources/. The row outlives the folder, so that its name is not used again."""

    __tablename__ = "drawer"

    name: Mapped[str] = mapped_column(primary_key=True)
    # The code page that the user set, or "".
    encoding: Mapped[str]
    # The code page that was guessed, or "" if every file is Unicode.
    guess: Mapped[str]
    files: Mapped[int]
    added: Mapped[datetime]


class SourceFileRow(Base):
    """Tells a file that is added for the second time."""

    __tablename__ = "source_file"

    identity: Mapped[bytes] = mapped_column(primary_key=True)
    drawer: Mapped[str] = mapped_column(ForeignKey("drawer.name"))


class CardIdRow(Base):
    """Every ID that was ever given. None is deleted."""

    __tablename__ = "card_id"
    __table_args__ = (Index("ix_card_id_drawer", "drawer", "ordinal"),)

    id: Mapped[str] = mapped_column(primary_key=True)
    drawer: Mapped[str]
    # The card's place in its drawer, from 0; None while the drawer does not hold it.
    ordinal: Mapped[int | None]
    file: Mapped[str]
    # Its place in its file, from 0.
    position: Mapped[int]
    # Of its text, so that it is known again when it moves.
    fingerprint: Mapped[int] = mapped_column(BigInteger)
    entered: Mapped[str]


class IdCounterRow(Base):
    """The lowest number that is still free, for IDs of one shape."""

    __tablename__ = "id_counter"

    shape: Mapped[str] = mapped_column(primary_key=True)
    # As text, since an ID may have more digits than SQLite's integers.
    next_number: Mapped[str]


class ReviewRow(Base):
    """One action in review. None is changed or deleted; a card's last row is in force."""

    __tablename__ = "review"

    number: Mapped[int] = mapped_column(primary_key=True)
    card_id: Mapped[str] = mapped_column(index=True)
    # In UTC.
    made: Mapped[datetime]
    action: Mapped[str]
    # All that holds for the card after this action, as JSON.
    state: Mapped[str]
