from calculation.plant import FileSpec
from monitoring.uploads import receive
from monitoring.uploads.reading import read_upload
from tests.cpas.builders import CASES, case_description


def upload(period, name, content, spec=None, reason=""):
    """Hand in a file and read it at once."""
    received = receive(period, name, content.encode() if isinstance(content, str) else content, spec, reason)
    read_upload(received.pk)
    received.refresh_from_db()
    return received


def upload_case(period, case="2-palm-clean"):
    """Put all the files of a worked case to use."""
    specs = map(FileSpec.model_validate, case_description(case)["files"])
    uploads = [upload(period, spec.path, (CASES / case / spec.path).read_bytes(), spec) for spec in specs]
    assert [each.state for each in uploads] == ["accepted"] * len(uploads), [each.inspection for each in uploads]
    return uploads
