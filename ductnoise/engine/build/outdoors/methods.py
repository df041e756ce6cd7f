"""The methods and findings of propagation outdoors."""

from ductnoise.engine.workings import DESIGN, ENERGY, GUIDE, Check, Method
from ductnoise.i18n import N_

_MIYAKE = N_("Miyake, Adachi and Ishida, on the excess attenuation by ground and barriers")
_INCOHERENT = N_("Incoherent sources spread evenly. Other losses on the way are means over them, by energy.")

POINT = Method(
    "spreading_point",
    N_("Spreading from a point"),
    "ΔL = −10 lg[Q/(4π r²)]",
    GUIDE,
    N_("Beyond about the source's largest dimension. It radiates alike in every direction."),
)
LINE = Method(
    "spreading_line",
    N_("Spreading from a line"),
    "ΔL = −10 lg[Q φ/(4π r l)]; φ = atan[(l/2 − x)/r] + atan[(l/2 + x)/r]",
    GUIDE,
    _INCOHERENT,
)
PLANE = Method(
    "spreading_plane",
    N_("Spreading from a rectangle"),
    "ΔL = −10 lg[Q ψ/(4π l b)]; ψ = ∬ dS/r²",
    GUIDE,
    _INCOHERENT,
)
DIRECTIVITY = Method(
    "louvre_directivity",
    N_("Directivity of the opening"),
    "ΔL = −[Db + Dh − Fb(θ) cos²φ − Fh(θ) sin²φ]",
    N_("Sound Research Laboratories, Noise Control in Building Services (as reproduced elsewhere)"),
    N_(
        "Sides from 0.5 m. F is the tabled fall in the plane of one side; between the planes and beyond 140° the rule "
        "is our own. The angle is that of the straight line to the receiver, even over a barrier."
    ),
    estimate=True,
)
FACADE_REFLECTION = Method(
    "facade_reflection",
    N_("Reflection from the facade behind"),
    "ΔL = −10 lg 2",
    ENERGY,
    N_("0.5 to 2 m in front of a large, hard facade that faces the sources. Contour maps leave it out."),
)
AIR = Method(
    "air_absorption",
    N_("Air absorption"),
    "ΔL = α r",
    N_("ISO 9613-1:1993 (as reproduced elsewhere)"),
    N_("−20 to 50 °C and 10 to 100 % humidity, for a tone at the band's centre."),
)
GROUND = Method(
    "ground_effect",
    N_("Ground effect"),
    N_("ΔL = −10 lg mean|1 + Qg (r1/r2) exp[ik(r2 − r1)]|²; Z = 1 + 9.08 (σ/f)^0.75 + 11.9i (σ/f)^0.73"),
    _MIYAKE,
    N_(
        "Qg is Kawai's spherical-wave coefficient. Flat ground and still air, to 300 m; deep dips are optimistic."
    ),
)
MIXED_GROUND = Method(
    "ground_effect_mixed",
    N_("Ground effect, over two kinds of ground"),
    N_("ΔL = −10 lg mean|r1 (ψ1 + Qs ψ2 + Qr ψ3 + Qs Qr ψ4)|², hB = 0"),
    _MIYAKE,
    N_("An approximation: within 0.7 dB up to 250 Hz, and up to 4 dB out near the dip."),
    estimate=True,
)
MAEKAWA = Method(
    "barrier_maekawa",
    N_("Barrier diffraction loss (Maekawa)"),
    "N = 2δ/λ. ΔL = 10 lg N + 13 (N ≥ 1); 5 ± (8/asinh 1) asinh(|N|^0.485) (N ≥ −0.324); ΔL ≤ ΔLmax",
    GUIDE,
    N_("In the vertical plane through source and receiver. Of several barriers, the largest δ governs."),
)
INSERTION = Method(
    "barrier_insertion",
    N_("Barrier insertion loss"),
    "IL = −10 lg[10^(−(ΔL − a)/10) + Σ 10^(−ΔL(δi)/10) + 10^(−TL/10)]",
    GUIDE,
    N_("Over the top, round the ends if they are counted, and through the barrier if its loss is given."),
)
FOUR_PATHS = Method(
    "barrier_four_paths",
    N_("Barrier insertion loss over the ground"),
    N_(
        "IL = −10 lg mean|r1 (ψ1 + Qs ψ2 + Qr ψ3 + Qs Qr ψ4)|² − ΔLg; ΔLg: the ground effect without the barrier"
    ),
    _MIYAKE,
    N_(
        "Four paths over a thin rigid edge, in still air. Its ends and its own loss, if counted, add on energy."
    ),
)
ALLOWANCE = Method("outdoor_allowance", N_("Allowance for foliage and weather"), "", DESIGN)

BARRIER_TL_ASSUMED = Check(
    "barrier_tl_assumed",
    N_("No sound is taken to pass through a barrier"),
    N_("Its transmission loss must be 10 dB above its diffraction loss. Enter it to have that checked."),
    "assumption",
)
BARRIER_TOO_LIGHT = Check(
    "barrier_too_light",
    N_("A barrier's transmission loss is less than 10 dB above its diffraction loss"),
    N_("The sound that passes through is counted. A heavier barrier would screen better."),
)
BARRIER_ENDS = Check(
    "barrier_ends_matter",
    N_("The paths round a barrier's ends are left out, but matter"),
    N_("Lengthen the barrier or have those paths counted, unless its ends join something else."),
)
BARRIER_OPTIMISTIC = Check(
    "barrier_optimistic",
    N_("A barrier's insertion loss is more than is reached outdoors"),
    N_("The wave model assumes still air. Wind and turbulence scatter sound into the shadow."),
)
GROUND_APPROXIMATE = Check(
    "ground_approximate",
    N_("The wave model simplifies the site"),
    N_("Leave a few decibels to spare where this path governs."),
    "assumption",
)
ZONE_LIMIT = Check(
    "zone_limit_assumed",
    N_("A zone's limit is taken at the low end of its range"),
    N_(
        "The prefecture sets the limit and the hours, and may set 5 dB less near a school, hospital or library. "
        "Confirm them, and enter the limit as the criterion, or as an assessment's local limit."
    ),
    "assumption",
)
NOT_FREE_FIELD = Check(
    "assessment_not_free_field",
    N_("An assessment includes a facade's reflection"),
    N_(
        "BS 4142 compares free-field levels, and TA Lärm listens at an open window. "
        "Leave the reflection out, unless the limit or the background includes it too."
    ),
)
NOT_HEARD = Check(
    "outdoors_not_assessed",
    N_("Sound goes outdoors, where nothing assesses it"),
    N_("Place it on the site plan with a receiver, if a neighbour or the boundary has a limit."),
    "assumption",
)
