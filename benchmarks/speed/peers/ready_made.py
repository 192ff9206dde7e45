"""The limit: a bare WSGI application that hands out the upstream's pages from memory."""

from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from benchmarks.speed.upstream import DEFAULT_FOLDER, Pages


def application(records: int) -> WSGIApplication:
    pages = Pages(DEFAULT_FOLDER, records)
    pages.make()
    bodies = [pages.response(page) for page in range(pages.count)]

    def answer(environ: WSGIEnvironment, start_response: StartResponse) -> list[bytes]:
        body = bodies[int(environ["QUERY_STRING"].partition("resumptionToken=")[2] or 0)]
        start_response("200 OK", [("Content-Type", "text/xml"), ("Content-Length", str(len(body)))])
        return [body]

    return answer
