"""The project, its chain, its drawers and its card IDs."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "project",
        sa.Column("id", sa.Integer, nullable=False),
        sa.Column("title", sa.String, nullable=False),
        sa.Column("template", sa.String, nullable=False),
        sa.Column("created", sa.DateTime, nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_project"),
    )
    op.create_table(
        "dependency",
        sa.Column("id", sa.String, nullable=False),
        sa.Column("position", sa.Integer, nullable=False),
        sa.Column("command", sa.String, nullable=False),
        sa.Column("source_folder", sa.String, nullable=False),
        sa.Column("source_extension", sa.String, nullable=False),
        sa.Column("target_folder", sa.String, nullable=False),
        sa.Column("target_extension", sa.String, nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_dependency"),
    )
    op.create_table(
        "switch",
        sa.Column("dependency_id", sa.String, nullable=False),
        sa.Column("letter", sa.String, nullable=False),
        sa.Column("position", sa.Integer, nullable=False),
        sa.Column("value", sa.String, nullable=False),
        sa.PrimaryKeyConstraint("dependency_id", "letter", name="pk_switch"),
        sa.ForeignKeyConstraint(
            ["dependency_id"], ["dependency.id"], name="fk_switch_dependency_id", ondelete="CASCADE"
        ),
    )
    op.create_table(
        "drawer",
        sa.Column("name", sa.String, nullable=False),
        sa.Column("encoding", sa.String, nullable=False),
        sa.Column("guess", sa.String, nullable=False),
        sa.Column("files", sa.Integer, nullable=False),
        sa.Column("added", sa.DateTime, nullable=False),
        sa.PrimaryKeyConstraint("name", name="pk_drawer"),
    )
    op.create_table(
        "source_file",
        sa.Column("identity", sa.LargeBinary, nullable=False),
        sa.Column("drawer", sa.String, nullable=False),
        sa.PrimaryKeyConstraint("identity", name="pk_source_file"),
        sa.ForeignKeyConstraint(["drawer"], ["drawer.name"], name="fk_source_file_drawer"),
    )
    op.create_table(
        "card_id",
        sa.Column("id", sa.String, nullable=False),
        sa.Column("drawer", sa.String, nullable=False),
        sa.Column("ordinal", sa.Integer),
        sa.Column("file", sa.String, nullable=False),
        sa.Column("position", sa.Integer, nullable=False),
        sa.Column("fingerprint", sa.BigInteger, nullable=False),
        sa.Column("entered", sa.String, nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_card_id"),
    )
    op.create_index("ix_card_id_drawer", "card_id", ["drawer", "ordinal"])
    op.create_table(
        "id_counter",
        sa.Column("shape", sa.String, nullable=False),
        sa.Column("next_number", sa.String, nullable=False),
        sa.PrimaryKeyConstraint("shape", name="pk_id_counter"),
    )
