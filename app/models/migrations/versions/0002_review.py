"""The history of what was corrected and decided in review."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "review",
        sa.Column("number", sa.Integer, nullable=False),
        sa.Column("card_id", sa.String, nullable=False),
        sa.Column("made", sa.DateTime, nullable=False),
        sa.Column("action", sa.String, nullable=False),
        sa.Column("state", sa.String, nullable=False),
        sa.PrimaryKeyConstraint("number", name="pk_review"),
    )
    op.create_index("ix_review_card_id", "review", ["card_id"])
