"""The page that a browser gets when it has no valid token."""

from starlette.responses import HTMLResponse, Response

from ebtsim.diagrams.render import templates
from ebtsim.web.console.responses import HEADERS


def sign_in_page(token_was_given: bool) -> Response:
    """Its form sends the token as `?token=`, to the address that was asked for."""
    page = templates(__package__).get_template("sign_in.html").render(token_was_given=token_was_given)
    return HTMLResponse(page, 401, HEADERS | {"WWW-Authenticate": "Bearer"})
