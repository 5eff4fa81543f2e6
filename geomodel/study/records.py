"""The checked records that a study's document is made of, and the ways in which it states a value."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field, model_validator

from geomodel import limits
from geomodel.laws import Outages
from geomodel.probability import Chance

Share = Annotated[float, Field(ge=0, le=1)]
Units = Annotated[int, Field(ge=0, le=limits.CHOICES_A_LINK)]
_Amount = Annotated[float, Field(ge=0)]


class Record(BaseModel):
    """Immutable, and strict about names, so that a misspelt key is reported instead of lost."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Valued(Record):
    r: Share | None = None
    q: Share | None = None

    def chance(self) -> Chance | None:
        if self.r is None:
            return None if self.q is None else Chance.of_q(self.q)
        if self.q is None:
            return Chance.of_r(self.r)
        return Chance(self.r, self.q)


class Unit(Valued):
    """A reliability, or the outages that give one, or neither."""

    rate: _Amount | None = None
    rate_per_km: _Amount | None = None
    mtbf: Annotated[float, Field(gt=0)] | None = None
    mttr: _Amount | None = None

    @model_validator(mode="after")
    def _one_way(self) -> "Unit":
        ways = 3 - [self.rate, self.rate_per_km, self.mtbf].count(None)
        if ways != (self.mttr is not None) or (ways and (self.r, self.q) != (None, None)):
            raise ValueError("give r and q, or else mttr with one of rate, rate_per_km and mtbf")
        return self

    @classmethod
    def of(cls, value: Chance | Outages | None) -> "Unit":
        return cls(**keys_of(value))

    def value(self) -> Chance | Outages | None:
        if self.mttr is None:
            return self.chance()
        if self.mtbf is not None:
            return Outages("mtbf", self.mtbf, self.mttr)
        if self.rate is not None:
            return Outages("rate", self.rate, self.mttr)
        return Outages("rate_per_km", self.rate_per_km or 0.0, self.mttr)


def keys_of(value: Chance | Outages | None) -> dict[str, float]:
    if isinstance(value, Outages):
        return {value.kind: value.value, "mttr": value.mttr}
    return value._asdict() if value else {}
