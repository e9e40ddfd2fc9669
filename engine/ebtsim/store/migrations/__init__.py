"""Alembic's migrations. Each revision is named by the format version that it makes."""
