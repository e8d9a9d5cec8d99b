"""The user's list of projects, which lives in their data folder."""

from datetime import datetime

from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column


class HomeBase(DeclarativeBase):
    pass


class KnownProjectRow(HomeBase):
    __tablename__ = "known_project"

    folder: Mapped[str] = mapped_column(primary_key=True)
    title: Mapped[str]
    opened: Mapped[datetime]
