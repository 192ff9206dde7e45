from extraction.articles import Issue
from extraction.document import Document
from tests.support.pdfs import ENGLISH, RUSSIAN, Typesetter, small_issue

CITED = "[1] E. Landau, Handbuch der Lehre von der Verteilung der Primzahlen, Teubner, 1909."


def outline(articles):
    return [
        (a.first_page, a.last_page, [p.names[0].surname for p in a.record.contributors])
        for a in articles
    ]


def three_articles(issue):
    for title, author in (
        ("On the growth of entire functions", "B. Ya. Levin"),
        ("The stability of motion in critical cases", "N. G. Chetaev"),
        ("Tensor spaces of constant curvature", "P. A. Shirokov"),
    ):
        issue.header(title, author).text(5).references(CITED).new_page()
    return issue


def test_articles_begin_in_mid_page_and_the_cover_is_left_out(tmp_path):
    with Document(small_issue(tmp_path / "issue.pdf")) as document:
        found = Issue(document.pages(None)).articles()
    assert outline(found) == [
        (2, 3, ["Chebotarev", "Grave"]),
        (3, 4, ["Четаев"]),
        (5, 5, ["Shirokov"]),
    ]
    assert [each.record.pages for each in found] == ["11-12", "12-13", "14"]


def test_contents_preface_and_index_are_no_articles(articles_of):
    issue = Typesetter(1, "Notes of the Society").header("Contents")
    for page, entry in enumerate(("B. Ya. Levin", "N. G. Chetaev", "P. A. Shirokov"), 3):
        issue.line(entry, font="bold", before=12).line(f"ON A PROBLEM OF ANALYSIS ........ {page}")
    issue.new_page().header("Preface", "D. M. Sintsov").text(2).new_page()
    three_articles(issue).header("Author index").line("Levin B. Ya. 3").line("Chetaev N. G. 5")
    assert outline(articles_of(issue)) == [
        (3, 4, ["Levin"]),
        (5, 6, ["Chetaev"]),
        (7, 8, ["Shirokov"]),
    ]


def test_sections_in_the_type_of_the_title_begin_nothing(articles_of):
    paper = Typesetter().header("Data Compression", "Claude Shannon", "Bell Laboratories").text()
    for heading in ("1. Introduction", "Huffman Codes", "A. Technical Lemmas", "Conclusion"):
        paper.header(heading).text(2)
    [found] = articles_of(paper)
    assert (found.first_page, found.last_page) == (1, len(paper.pages))
    assert found.record.title == "Data Compression"


def test_a_publishers_cover_goes_with_its_article(articles_of):
    paper = Typesetter().line("Bulletin of the Society", 24, centred=True)
    paper.header("The theorem of Riemann and Roch", "Armand Borel").new_page()
    paper.header("The theorem of Riemann and Roch", "Armand Borel", "Princeton University").text(8)
    [found] = articles_of(paper)
    assert (found.first_page, found.record.title) == (1, "The theorem of Riemann and Roch")


def test_authors_above_the_title_belong_to_it(articles_of):
    issue = Typesetter()
    for code, author, title in (
        ("517.5", "Б. М. Гагаев", "О сходимости ортогональных рядов"),
        ("514.7", "А. П. Норден, А. П. Широков", "О пространствах аффинной связности"),
    ):
        issue.line(f"УДК {code}", before=24).line(author, centred=True, before=8)
        issue.line(title, 13, "bold", centred=True, before=6).text(3, RUSSIAN)
    found = articles_of(issue)
    assert [names for _, _, names in outline(found)] == [["Гагаев"], ["Норден", "Широков"]]
    assert [each.record.classifications[0].value for each in found] == ["517.5", "514.7"]


def test_second_header_is_a_translation_at_either_end(articles_of):
    issue = Typesetter()
    issue.header("О плотности простых чисел", "Н. Г. Чеботарев", "Казанский университет")
    issue.paragraph(f"Аннотация. {RUSSIAN}", 9, before=8)
    issue.header("On the density of primes", "N. G. Chebotarev", "Kazan University")
    issue.paragraph(f"Abstract. {ENGLISH}", 9, before=8).text(6, RUSSIAN).references(CITED)
    issue.header("Об устойчивости движения", "Н. Г. Четаев").text(6, RUSSIAN).references(CITED)
    issue.header("On the stability of motion", "N. G. Chetaev")
    issue.paragraph(f"Abstract. {ENGLISH}", 9, before=8)
    first, second = (each.record for each in articles_of(issue))
    assert [each.value for each in first.titles][1:] == ["On the density of primes"]
    assert [each.value for each in second.titles][1:] == ["On the stability of motion"]
    assert [each.lang for each in first.abstracts] == ["ru", "en"]
    [author] = first.contributors
    assert [each.surname for each in author.names] == ["Чеботарев", "Chebotarev"]
    assert [e.value for e in author.affiliations[0].printed][1] == "Kazan University"
    assert [each.value for each in second.abstracts] == [ENGLISH.strip()]


def test_summaries_at_the_end_of_an_issue_go_to_their_articles(articles_of):
    issue = Typesetter()
    pairs = (
        (("О плотности простых чисел", "Н. Г. Чеботарев"), ("On primes", "N. G. Chebotarev")),
        (("Об устойчивости движения", "Н. Г. Четаев"), ("On stability", "N. G. Chetaev")),
    )
    for russian, _ in pairs:
        issue.header(*russian).text(6, RUSSIAN).references(CITED).new_page()
    last = len(issue.pages) - 1
    for _, english in pairs:
        issue.header(*english).paragraph(f"Abstract. {ENGLISH}", 9, before=8)
    found = articles_of(issue)
    assert [each.record.titles[1].value for each in found] == ["On primes", "On stability"]
    assert [len(each.record.abstracts) for each in found] == [1, 1]
    assert found[-1].last_page == last


def test_one_author_may_have_two_articles_in_two_languages(articles_of):
    issue = Typesetter().header("О плотности простых чисел", "Н. Г. Чеботарев")
    issue.text(8, RUSSIAN).references(CITED).header("On resolvents", "N. G. Chebotarev")
    assert len(articles_of(issue.text(9).references(CITED))) == 2


def test_author_may_sign_at_the_end_and_minutes_are_no_article(articles_of):
    issue = three_articles(Typesetter())
    issue.header("A note on parallel lines").text(3).line("A. V. Vasiliev.", indent=220, before=6)
    issue.header("Minutes of the meeting of the Society").text(2)
    *_, note, minutes = articles_of(issue)
    assert [each.names[0].surname for each in note.record.contributors] == ["Vasiliev"]
    assert "contributors" in note.doubts
    assert (minutes.record.kind, minutes.record.contributors) == ("minutes", ())


def test_issue_whose_authors_all_sign_at_the_end_is_split(articles_of):
    issue = Typesetter()
    for title, author in (
        ("О параллельных линиях", "А. Васильев."),
        ("Об одном свойстве коннексов", "Д. Синцов."),
        ("О винтовом счислении", "А. Котельников."),
    ):
        issue.header(title).text(4, RUSSIAN).line(author, indent=220, before=6)
    found = [names for _, _, names in outline(articles_of(issue))]
    assert found == [["Васильев"], ["Синцов"], ["Котельников"]]


def test_pages_that_a_person_chose_give_their_own_article(tmp_path):
    with Document(small_issue(tmp_path / "issue.pdf")) as document:
        issue = Issue(document.pages(None))
    assert issue.article_on(3, 5).record.title == "Об устойчивости движения"
    assert issue.article_on(3, 5).record.pages == "12-14"
