"""The Review page."""

from app.ui.page import Commands, Page
from app.ui.session import Session


class ReviewPage(Page):
    icon = "clipboard-check-outline"

    def __init__(self, session: Session, commands: Commands) -> None:
        super().__init__(session)
        self.title = self.tr("Review")
