"""The Chain page."""

from app.ui.page import Commands, Page
from app.ui.session import Session


class ChainPage(Page):
    icon = "source-commit"

    def __init__(self, session: Session, commands: Commands) -> None:
        super().__init__(session)
        self.title = self.tr("Chain")
