"""The `whipping` command for a catamaran. It returns its exit status."""

import dataclasses

import numpy as np

from jaxmarine._numerics.compiling import quick_jit
from jaxmarine._vessels.catamaran.build.craft import build_chain, build_craft, build_profile
from jaxmarine._vessels.catamaran.pages.whipping import whipping_page
from jaxmarine._vessels.catamaran.results import validity
from jaxmarine._vessels.catamaran.results.design import sea_names
from jaxmarine._vessels.catamaran.results.whipping import whipping_keys
from jaxmarine._vessels.catamaran.schema.case import CatamaranCase
from jaxmarine._vessels.metal.build import froude_numbers
from jaxmarine._vessels.output import DONE, NO_RESULT, Output
from jaxmarine.design.catamaran.chain import CatamaranChain
from jaxmarine.design.seagoing.chain import responder_of
from jaxmarine.design.seagoing.whipping import long_record
from jaxmarine.io.results.content import make_result, to_csv
from jaxmarine.seakeeping.strip.model import least_theory


def whipping(case: CatamaranCase, output: Output) -> int:
    """One record of `simulation.run_s`, in waves that are not chosen for their slams."""
    tables = case._tables
    wave = tables.wave or max(tables.service.seas, key=lambda sea: sea.hs_m or sea.height_m or 0.0)
    craft = dataclasses.replace(build_craft(case), profile=build_profile([wave], [1.0]))
    chain, period = build_chain(tables, search=False), float(craft.profile.period[0])
    limits = validity.range_warnings(craft, speeds=[wave.speed], period=period, step=float(chain.timing.step))
    output.begin(warned := case.warnings + limits)
    with output.progress() as progress:
        progress(f"Following the craft for {chain.shown_timing.samples} steps", 0.1)
        voyage = quick_jit(CatamaranChain.voyage)(chain.without_seas, craft)
        theory = least_theory(2, froude_numbers([wave.speed], tables.hull.length_m))
        amplitude = np.asarray(voyage.service.seas.amplitude)[0, 0]
        noise = np.array([1.0, 1j]) @ np.random.default_rng(tables.seed).standard_normal((2, amplitude.size))
        waves = amplitude * (noise if wave.hs_m else 1.0 + 0j)
        run = long_record(responder_of(voyage.skeleton, voyage.courses, theory), 0, waves, chain.shown_timing)
        keys, columns = whipping_keys(craft, run, chain.shown)
    sea, assumptions = (
        sea_names(craft)[0].replace("\n", ", "),
        [*tables.assumptions, *validity.assumptions(tables)[:-1]],
    )
    saved = make_result("whipping", case, {**keys, "sea": sea, "assumptions": assumptions, "warnings": warned})
    page, status = (
        whipping_page(case.name, sea, keys, assumptions),
        NO_RESULT if keys["max_stress_mpa"] is None else DONE,
    )
    return output.finish(saved, page, warned=warned, files={"history.csv": to_csv(columns)}, status=status)
