"""What is played has the predicted spectrum, whoever measures it, and loops without a seam."""

import io
import json

import numpy as np
import pytest
from scipy import signal
from scipy.io import wavfile

from ductnoise.acoustics.bands import BANDS_HZ
from ductnoise.cli import main
from ductnoise.engine import calculate
from ductnoise.engine.report.sounds import sounds_by_receiver
from ductnoise.files.wav import noise_wav
from tests.engine.builders import design, fan, flat, plain_end, room, silencer

NC_35 = [60, 52, 45, 40, 36, 34, 33, 32]


def samples_of(wav):
    rate, samples = wavfile.read(io.BytesIO(wav))
    assert (rate, samples.dtype, len(samples)) == (44_100, np.float32, 8 * 44_100)
    return samples.astype(float)


def level_db(pressure_pa):
    return 10 * np.log10(np.mean(pressure_pa**2) / 20e-6**2)


def filtered_octaves_db(samples):
    """As a meter would: through Butterworth filters on the nominal centres, once they have settled."""
    filters = (
        signal.butter(8, [hz / 2**0.5, hz * 2**0.5], "bandpass", fs=44_100, output="sos") for hz in BANDS_HZ
    )
    return [level_db(signal.sosfilt(each, np.tile(samples, 2))[len(samples) :]) for each in filters]


def sounds(built, case="design"):
    found = next(each for each in sounds_by_receiver(built)["office"] if each["case"] == case)
    return {each["kind"]: each for each in found["sounds"]}


@pytest.mark.parametrize("seed", range(3))
def test_a_meter_reads_the_spectrum_that_was_asked_for(seed):
    lp_db = (70 + np.random.default_rng(seed).uniform(-22, 12, 8).cumsum()).tolist()
    samples = samples_of(noise_wav(lp_db, [(290, lp_db[2] - 3)]))
    assert filtered_octaves_db(samples) == pytest.approx(lp_db, abs=0.5)


def test_the_seam_of_the_loop_adds_nothing_above_the_rumble():
    samples = samples_of(noise_wav([80, 60, *[None] * 6], [(71.3, 77)]))
    high_pass = signal.butter(8, 2000, "highpass", fs=44_100, output="sos")
    around_seam = signal.sosfilt(high_pass, np.tile(samples, 2))[len(samples) - 500 : len(samples) + 500]
    assert level_db(around_seam) < -20


def test_a_blade_tone_is_the_increments_share_of_its_fans_band():
    # 12 blades at 1,450 rpm pass at 290 Hz. With a maker's spectrum, half of the fan's 80 dB is played as the tone.
    other = {"id": "other", "room": "office", "lw_db": flat(80), "room_effect_db": flat(0)}
    cases = [{"id": "night", "flow_ratio": {"system": 0.9}}]
    built = design(fan(blades=12, rpm=1450), plain_end(), sources=[other], cases=cases)
    assert sounds(built)["designed"]["tones"] == [{"fan": "fan", "frequency_hz": 290, "lp_db": 77}]
    assert sounds(built, "night")["designed"]["tones"][0]["frequency_hz"] == 261
    assert not [each for each in calculate(built).to_dict()["warnings"] if each["code"] == "unused_field"]
    assert sounds(design(fan(rpm=1450), plain_end()))["designed"]["tones"] == []


def test_a_room_can_be_heard_without_its_silencer_and_at_its_criterion():
    found = sounds(design(fan(), silencer(20), plain_end()))
    assert [each["lp_db"] for each in found.values()] == [flat(60), flat(80), NC_35]
    assert sounds(design(fan(), plain_end(), rooms=[room(criterion="45 dBA")]))["criterion"]["dba"] == 45


def test_the_command_writes_the_governing_case_with_its_tone(tmp_path, capsys):
    source, wav = tmp_path / "design.json", tmp_path / "office.wav"
    cases = [{"id": "loud", "set": {"silencer": {"attenuation_db": flat(10)}}}]
    source.write_text(json.dumps(design(fan(blades=12, rpm=1450), silencer(20), plain_end(), cases=cases)))
    command = ["listen", str(source), "--receiver", "office", "-o", str(wav)]

    assert main(command) == 0
    samples = samples_of(wav.read_bytes())
    assert filtered_octaves_db(samples) == pytest.approx(flat(70), abs=0.5)
    assert np.abs(np.fft.rfft(samples)).argmax() / 8 == 290

    assert main([*command, "--case", "design"]) == 0
    assert level_db(samples_of(wav.read_bytes())) == pytest.approx(60 + 10 * np.log10(8), abs=0.01)
    for wrong in (["--case", "night"], ["--receiver", "hall"], ["-o", str(source)]):
        assert main([*command, *wrong]) == 2
    assert "no case 'night'" in capsys.readouterr().err
