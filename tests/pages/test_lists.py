from io import BytesIO

from django.utils import translation
from openpyxl import load_workbook

from accounts.people import add_person
from pages.wording import number


def test_a_list_exports_what_was_searched_filtered_and_sorted_with_text_as_text(people, client_of):
    add_person("formula@example.org", "=1+1", "staff")
    response = client_of(people.staff).get("/people/?q=example+ORG&role=staff&sort=-email&export=xlsx")
    sheet = load_workbook(BytesIO(b"".join(response.streaming_content))).active
    assert [(cell.value, cell.data_type) for cell in sheet["A"]] == [("Name", "s"), ("Staff", "s"), ("=1+1", "s")]


def test_odd_list_addresses_still_give_a_page(people, client_of):
    for query in ("page=99", "page=x", "sort=password", "q=%00", "role=king", "per_page=0", "per_page=-1"):
        assert client_of(people.staff).get(f"/people/?{query}").status_code == 200, query


def test_numbers_follow_the_readers_language():
    assert number(17590.386, 1) == "17,590.4"
    with translation.override("id"):
        assert number(17590.386, 1) == "17.590,4"
