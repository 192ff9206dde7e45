import pytest

from catalog.record import Extra
from crosswalks.dublin_core.fields import Field
from crosswalks.dublin_core.mapping import to_record

NOTES = """
Supported by NSF grant DMS-0123456.
Partially supported by the National Science Foundation.
The research of A. Lee was funded by the Research Council of Norway.
Funded by the European Union. Views and opinions expressed are those of the authors only.
Funding: Swedish Research Council (2019-01234)
Funding for this research was provided by the Simons Foundation.
Financial support from the Leverhulme Trust is gratefully acknowledged.
The authors gratefully acknowledge financial support from the DFG.
Sponsored by the Office of Naval Research.
Prepared under Office of Naval Research Contract N00014-75-C-0661.
National Science Foundation (U.S.) (Grant DMS-0123456)
United States. Office of Naval Research (Contract N00014-1)
Conselho Nacional de Desenvolvimento Científico e Tecnológico (CNPq)
Исследование выполнено за счёт гранта Российского научного фонда № 19-11-00001.
Работа поддержана грантом Президента РФ.
Статья подготовлена в рамках государственного задания Минобрнауки России.
Ce travail a été financé par l'Agence nationale de la recherche.
Gefördert durch die Deutsche Forschungsgemeinschaft.
Diese Arbeit wurde von der DFG gefördert.
Este trabajo ha sido financiado por el Ministerio de Ciencia.
O presente trabalho foi realizado com apoio da CAPES.
This research received no external funding.
Open access funding provided by ETH Zurich.
Supported by the AFOSR. 89-0000-B F00000-89-C-0000 Research supported by the Example Fund.
Supported by the U.S. Dept. of Energy under Grant No. DE-1. The author thanks Ann Lee.
Работа выполнена при поддержке РФФИ (проект № 12-01). Второй автор поддержан грантом РНФ.
"""
ABSTRACTS = """
This work was supported by RFBR. We prove a theorem.
Supported by numerical evidence, a conjecture is stated.
Supported by the NSF, we study rings.
Research supported by NASA has shown that ice melts.
Measures supported by Cantor sets are studied.
Distributions supported by Lie subgroups.
Hospitals funded by Medicare perform worse than others.
The hypothesis is supported by Monte Carlo simulations.
Теорема поддержана примерами Эйлера.
The Foundations of Geometry
A Study of Land Grant Universities
A history of the National Science Foundation.
Работа выполнена при поддержке РФФИ. Доказана теорема о торах.
Funding of schools is unequal.
A plate supported by Winkler foundation is considered.
A. THE CAPITALS OF THIS ABSTRACT ARE NOT A LIST OF FUNDERS THOUGH IT NAMES THE NSF AND A FUND.
"""


@pytest.mark.parametrize("qualifier", ["", "abstract"])
@pytest.mark.parametrize("note", NOTES.strip().splitlines())
def test_funding_note_is_an_extra(note, qualifier):
    field = Field("dc:description", qualifier, note)
    record = to_record([field])
    assert (record.abstracts, record.extras) == ((), (Extra(field.name, note),))


@pytest.mark.parametrize("text", ABSTRACTS.strip().splitlines())
def test_abstract_may_speak_of_support(text):
    assert to_record([Field("dc:description", "", text)]).abstracts[0].value == text
