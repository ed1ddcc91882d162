"""The editor's own settings for Weir. Those of a project are in its weir.json."""

from lsprotocol import types

from lsp.scheduler import Scheduler
from lsp.session import Session


def apply(session: Session, settings: object) -> bool:
    """Whether anything changed. A setting that is absent stays as it is."""
    wanted = settings.get("inlayHints") if isinstance(settings, dict) else None
    if not isinstance(wanted, bool) or wanted == session.shows_inlay_hints:
        return False
    session.shows_inlay_hints = wanted
    return True


def fetch(session: Session) -> None:
    def receive(answers: object) -> None:
        if isinstance(answers, list) and answers:
            _update(session, answers[0])

    if session.client.has_configuration:
        params = types.ConfigurationParams([types.ConfigurationItem(section="weir")])
        session.connection.ask(types.WORKSPACE_CONFIGURATION, params, receive)


def changed(session: Session, _: Scheduler, params: types.DidChangeConfigurationParams) -> None:
    """Some editors send the settings; others only say that there are new ones."""
    if isinstance(params.settings, dict) and "weir" in params.settings:
        _update(session, params.settings["weir"])
    else:
        fetch(session)


def _update(session: Session, settings: object) -> None:
    if apply(session, settings) and session.client.refreshes_inlay_hints:
        session.connection.ask(types.WORKSPACE_INLAY_HINT_REFRESH)
