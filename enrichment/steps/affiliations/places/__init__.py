"""Countries and cities, by any of their names."""

from enrichment.steps.affiliations.places.cities import city_key, country_of_city, is_city
from enrichment.steps.affiliations.places.countries import country_code, country_name

__all__ = ["city_key", "country_code", "country_name", "country_of_city", "is_city"]
