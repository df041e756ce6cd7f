"""A design's estimates and assumptions, told to a client. The engine's own wording is for whoever edits the design."""

from collections.abc import Iterator, Sequence

from ductnoise.i18n import N_, translate
from projects.submittal.dossier import Json

_MOST_NAMED = 12

# Each sentence, with the keys of the methods and the codes of the findings that it speaks for.
_SENTENCES = {
    N_(
        "The sound power of some fans is estimated from their duty. Every result that they reach rests on it, so "
        "the maker's figures must be checked before the fans are ordered."
    ): "fan_estimate fan_estimated fan_duty_assumed",
    N_(
        "Makers' figures have been scaled to airflows, speeds or pressures other than those at which they were given."
    ): "given_noise_scaled fan_speed fan_pressure_control box_rating_scaled scaled_to_airflow box_scaled_from_one_point",
    N_(
        "Where only an overall level was given for a source, a typical spectrum is assumed. A single band may be "
        "10 dB out, and tones are not shown."
    ): "spectrum_by_slope spectrum_by_fan_type spectrum_from_overall",
    N_(
        "The sound power of some equipment is derived from a sound pressure level, which may understate a large machine."
    ): "power_from_pressure power_from_enveloping_box",
    N_(
        "Where product data leave out some octave bands, those have been filled in from the others."
    ): "bands_repeated bands_filled_in catalog_bands_assumed absorption_assumed",
    N_("Some product or material data are typical values, not the results of tests."): "catalog_estimate",
    N_(
        "The performance of some silencers is estimated, as no product has been chosen. A splitter's loss may be 5 "
        "to 14 dB less than estimated from 2 kHz upward, so tested data must be checked before ordering."
    ): "splitter_loss splitter_noise splitter_drop silencer_estimated",
    N_(
        "Round silencers for which no product has been chosen are estimated as lined duct."
    ): "round_silencer_loss round_silencer_noise round_silencer_drop",
    N_(
        "The attenuation of some lined ducts, elbows, boxes or transfer boots is estimated, and may be overstated."
    ): "elbow_generic chamber_generic duct_lined_sabine transfer_boot boot_estimated product_estimated",
    N_(
        "The noise that the air makes in ducts and fittings is estimated from its speed."
    ): "duct_flow_noise vane_noise",
    N_(
        "Dampers are taken to be at a typical setting. One that is closed further during balancing will be much louder."
    ): "damper_noise_typical damper_setting_assumed",
    N_(
        "The noise of some diffusers and grilles is estimated from their air speed or their catalogue rating, and "
        "should be checked against the products chosen."
    ): "terminal_noise terminal_from_nc terminal_from_dba spectrum_from_rating",
    N_(
        "A typical allowance is added for outlets that have a damper or a bend close behind them."
    ): "terminal_installation",
    N_(
        "The noise of some dampers or branches is not counted, although it can matter in a quiet room."
    ): "flow_noise_left_out",
    N_("Part of the sound of some equipment is taken to be negligible."): "equipment_sound_left_out",
    N_(
        "The sound insulation of some walls, roofs, duct walls or openings is estimated from their construction."
    ): "single_leaf_tl double_leaf_tl open_grille through_roof transmission_loss_assumed duct_wall_assumed",
    N_(
        "The spread of sound in ceiling voids is estimated. A room next to loud equipment may be louder than shown."
    ): "void_distance void_share void_distance_assumed",
    N_(
        "Some ceilings and their voids are taken to be of a typical construction, which must be confirmed."
    ): "void_assumed",
    N_(
        "Some outlets and grilles have no position yet. Close to them it will be louder than shown."
    ): "no_distance grille_distance_assumed",
    N_(
        "The sound that comes directly from exposed ducts, or strikes an opening near a duct's end, is estimated."
    ): "exposed_duct opening_direct",
    N_("Speech is taken at typical levels, which err on the loud side."): "speech_power",
    N_(
        "Outdoors, the direction in which openings radiate or the effect of the ground is approximated, and may be "
        "a few decibels out."
    ): "louvre_directivity ground_effect_mixed ground_approximate",
    N_(
        "Barriers are taken to be heavy and tight enough that no sound passes through them."
    ): "barrier_tl_assumed",
    N_("No sound is taken to enter the ducts that run outdoors."): "no_break_in_outdoors",
    N_(
        "The legal limit is taken at the low end of its zone's range. The local authority should confirm it, as it "
        "may be 5 dB lower near a school, hospital or library."
    ): "zone_limit_assumed",
    N_(
        "Some sound goes outdoors, where its effect on the neighbours is not assessed."
    ): "outdoors_not_assessed",
    N_("Some pressure drops are estimated, and are not a basis for selecting a fan."): "fitting_drop",
}
_SENTENCE_OF = {key: sentence for sentence, keys in _SENTENCES.items() for key in keys.split()}


def for_a_client(estimates: Sequence[Json], assumptions: Sequence[Json], language: str) -> Iterator[Json]:
    """Each `sentence` with the `names` of its places. What has no sentence here is told by its own title."""
    places: dict[str, list[str]] = {}
    for each in (*estimates, *assumptions):
        sentence = _SENTENCE_OF.get(each.get("code") or each["key"])
        if sentence is None:
            own = N_("{title}.") if "code" in each else N_("This is an estimate: {title}.")
            sentence = translate(own, language).format(title=each["title"])
        places.setdefault(sentence, []).extend(place["name"] for place in each.get("places", ()))
    order = {sentence: k for k, sentence in enumerate(_SENTENCES)}
    for sentence in sorted(places, key=lambda each: order.get(each, len(order))):
        names = list(dict.fromkeys(places[sentence]))
        yield {
            "sentence": translate(sentence, language) if sentence in order else sentence,
            "names": names[:_MOST_NAMED],
            "more": max(0, len(names) - _MOST_NAMED),
        }
