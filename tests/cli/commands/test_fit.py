import h5py
import numpy as np
import pytest
from simulation import Scene, fluorescence, order_error

from convex1d import bin_spikes, fit

TRUTH = Scene(neurons=12, duration=150, speed=0.2, width=0.25, untuned=1).record()


@pytest.fixture
def spikes(tmp_path):
    rows = (f"c{at},{time:.4f}\n" for at, train in enumerate(TRUTH.spikes) for time in train)
    path = tmp_path / "spikes.csv"
    path.write_text("neuron,time\n" + "".join(rows))
    return path


def positions_in(path):
    assert path.read_text().startswith("time,position\n")
    return np.genfromtxt(path, delimiter=",", skip_header=1).T


@pytest.mark.slow
def test_positions_and_the_table(cli, spikes, tmp_path):
    run = cli("fit", spikes, "--space", "circle", "--bin", 0.2, "--positions", tmp_path / "out.csv")
    times, positions = positions_in(tmp_path / "out.csv")
    assert times == pytest.approx(np.arange(0.1, 150, 0.2))
    assert order_error(positions, TRUTH.at(times), "circle") < 0.03
    assert "12 neurons in 750 bins of 0.2" in run.stderr
    assert "--compare" in run.stderr
    last = run.stdout.splitlines()[-1].split()
    assert (run.exit_code, last[0], last[-1]) == (0, "c0", "untuned")


def test_json_from_a_matrix_on_standard_input_can_be_verified(cli, tmp_path):
    text = "".join(" ".join(map(str, row)) + "\n" for row in bin_spikes(TRUTH.spikes).counts)
    run = cli("fit", "-", "--space", "circle", "--json", stdin=text)
    document = run.json
    assert (document["format"], document["bins"], document["comparison"]) == (1, 600, None)
    assert [field["flag"] for field in document["fields"]] == ["untuned"] + [None] * 11
    assert sum(document["counts"]) == round(600 * document["placed"])
    (tmp_path / "fit.json").write_text(run.stdout)
    assert cli("verify", tmp_path / "fit.json").exit_code == 0


@pytest.mark.large
@pytest.mark.slow
def test_the_comparison(cli, spikes, monkeypatch):
    monkeypatch.setattr("convex1d.fitting.held_out.SPLITS", 1)
    assert cli("fit", spikes, "--controls", 1).stdout.startswith("ring: ")
    document = cli("fit", spikes, "--space", "line", "--controls", 1, "--json").json
    compared = document["comparison"]
    assert (document["space"], compared["verdict"]) == ("line", "ring")
    assert (compared["reason"], compared["one_way"]) == ("one order", False)
    assert compared["circle"]["bits"] > compared["line"]["bits"] > compared["line"]["controls"][0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--bin", "1e-9"), "limit on memory"),
        (("--bin", "nan"), "above 0"),
        (("--bin", "60"), "choose a smaller bin size"),
        (("--positions", "no/such/folder.csv"), "there is no folder"),
        (("--period", "360"), "--measured"),
        (("--min-speed", "3"), "--measured"),
        (("--confidence",), "--positions"),
        (("--trials", "absent.csv"), "absent.csv: no such file"),
        (("--trials", "500", "600"), "--trials run from 500 to 600, and the epoch holds no"),
        (("--trials", "0", "90", "--trials", "5", "9"), "from 5 to 9 lies within the one from 0"),
        (("--measured", "absent.csv"), "absent.csv: no such file"),
        (("--decode", "500", "600"), "holds no spikes; the recording runs from 0.0"),
        (("--epoch", "9", "3"), "--epoch must be a start and a later stop"),
        (("--epoch", "60"), "--epoch must be a start and a stop"),
        (("--transpose",), "--transpose is for a matrix"),
        (("--decode", "0", "600"), "leaves no bins to fit"),
    ],
)
def test_refusals(cli, spikes, options, message):
    run = cli("fit", spikes, *options)
    assert (run.exit_code, run.stdout) == (2, "")
    assert message in run.stderr


def test_out_of_time_writes_nothing(cli, spikes, tmp_path):
    run = cli("fit", spikes, "--time-limit", 0, "--positions", tmp_path / "out.csv")
    assert (run.exit_code, run.stdout, (tmp_path / "out.csv").exists()) == (3, "", False)


@pytest.mark.parametrize("epoch", [(110, 150), (60, 100)])
@pytest.mark.slow
def test_a_decoded_epoch_is_estimated_in_the_measured_unit(cli, spikes, tmp_path, epoch):
    measured, out = tmp_path / "angles.csv", tmp_path / "out.csv"
    np.savetxt(measured, np.c_[TRUTH.times, 360 * TRUTH.positions], delimiter=",")
    options = "--measured", measured, "--period", 360, "--decode", *epoch, "--positions", out
    document = cli("fit", spikes, "--space", "circle", *options, "--json").json
    assert document["decoded"]["bins"] == 160
    assert 0 < document["calibration"]["median_error"] < 15
    assert document["calibration"]["bins"] <= 440
    table = np.genfromtxt(out, delimiter=",", names=True)
    assert table.dtype.names == ("time", "position", "estimate")
    assert table["time"] == pytest.approx(np.arange(*epoch, 0.25) + 0.125)
    misses = (table["estimate"] - 360 * TRUTH.at(table["time"]) + 180) % 360 - 180
    assert np.nanmedian(abs(misses)) < 15


def test_another_clock_is_refused_before_the_work(cli, spikes, tmp_path):
    (tmp_path / "late.csv").write_text("9000,1\n9001,2\n")
    run = cli("fit", spikes, "--measured", tmp_path / "late.csv", "--time-limit", 0)
    assert run.exit_code == 2
    assert "late.csv: calibration needs" in run.stderr
    assert "from 9000 to 9001" in run.stderr


def test_a_line_on_a_loop_names_the_flag(cli, tmp_path):
    np.save(tmp_path / "laps.npy", 3 * np.eye(8, dtype=int)[np.arange(200) // 3 % 8])
    assert "give --space circle" in cli("fit", tmp_path / "laps.npy", "--space", "line").stderr


@pytest.mark.parametrize(
    ("name", "options", "most"),
    [
        ("head_direction", ("--period", 2 * np.pi), np.radians(11)),
        ("circular_track", ("--period", 2 * np.pi, "--bin", 0.1), np.radians(8)),
        ("linear_track", (), 20),
    ],
)
@pytest.mark.large
@pytest.mark.slow
def test_calibrated_errors_on_real_recordings(cli, shared_data, name, options, most):
    spikes, measured = shared_data / name / "spikes.csv", shared_data / name / "position.csv"
    run = cli("fit", spikes, "--space", "circle", "--measured", measured, *options, "--json")
    assert run.json["calibration"]["median_error"] < most


def test_the_recording_is_never_overwritten(cli, spikes):
    before = spikes.read_text()
    assert cli("fit", spikes, "--positions", spikes).exit_code == 2
    assert spikes.read_text() == before


@pytest.mark.slow
def test_head_direction(cli, shared_data, tmp_path):
    folder, out = shared_data / "head_direction", tmp_path / "out.csv"
    cli("fit", folder / "spikes.csv", "--space", "circle", "--bin", 0.25, "--positions", out)
    times, positions = positions_in(out)
    measured, angles = np.loadtxt(folder / "position.csv", delimiter=",", skiprows=1).T
    turns = np.interp(times, measured, np.unwrap(angles)) / (2 * np.pi) % 1
    assert 360 * order_error(positions, turns, "circle") < 11
    assert np.isnan(positions).mean() < 0.15


@pytest.fixture
def session(tmp_path):
    """The simulated spikes in an NWB file, with two named epochs."""
    with h5py.File(tmp_path / "session.nwb", "w") as file:
        file.attrs["nwb_version"] = "2.7.0"
        file["units/id"] = range(12)
        file["units/spike_times"] = np.concatenate(TRUTH.spikes)
        file["units/spike_times_index"] = np.cumsum(list(map(len, TRUTH.spikes)))
        file["intervals/epochs/start_time"] = [0.0, 100]
        file["intervals/epochs/stop_time"] = [99.99, 149.99]
        file["intervals/epochs/state"] = ["wake", "sleep"]
        for name, kind in {"units": "Units", "intervals/epochs": "TimeIntervals"}.items():
            file[name].attrs["neurodata_type"] = kind
    return tmp_path / "session.nwb"


@pytest.mark.parametrize(
    "epochs",
    [
        ("--epoch", "wake", "--decode", "sleep"),
        ("--epoch", -5, 100, "--decode=1e2", "inf"),
        ("--decode", 100, 150, "--epoch=epochs"),
    ],
)
@pytest.mark.slow
def test_one_epoch_is_fitted_and_another_decoded(cli, session, tmp_path, epochs):
    out = tmp_path / "out.csv"
    document = cli("fit", *epochs, session, "--space", "circle", "--positions", out, "--json").json
    assert (document["bins"], document["decoded"]["bins"]) == (400, 200)
    times, positions = positions_in(out)
    assert times[0] == 100.125
    assert order_error(positions, TRUTH.at(times), "circle") < 0.04


def test_python_takes_the_same_path(session):
    found = fit(session, epoch="wake", space="circle")
    assert (len(found.times), len(found.decode(session).times)) == (400, 600)


@pytest.mark.slow
def test_traces_in_rows_and_in_a_folder(cli, tmp_path):
    traces = fluorescence(bin_spikes(TRUTH.spikes, bin_size=0.1).counts, 0.9, 0.3).T
    np.save(file := tmp_path / "F.npy", traces)
    assert "give --transpose, and if they are time bins, --no-transpose" in cli("fit", file).stderr
    options = "--space", "circle", "--sample-rate", 10, "--epoch", 0, 100
    alone = cli("fit", file, "--transpose", *options)
    assert "calcium traces with a decay time of 0." in alone.stderr
    assert "12 neurons in 1,000 bins of 0.1" in alone.stderr
    np.save(tmp_path / "iscell.npy", np.arange(12) > 0)
    assert "good (11), without noise (1)" in cli("fit", tmp_path, *options).stderr
    assert "would overwrite the input" in cli("fit", tmp_path, "--positions", file).stderr
    assert np.array_equal(np.load(file), traces)


@pytest.mark.slow
def test_repeated_epochs_add_up_and_a_measured_position_may_be_an_array(cli, tmp_path):
    turns = np.arange(600) / 30 % 1
    counts = 3 * (np.cos(2 * np.pi * (turns[:, None] - np.arange(12) / 12)) > 0.7)
    np.save(path := tmp_path / "counts.npy", counts)
    np.save(measured := tmp_path / "turns.npy", np.column_stack([np.arange(600) + 0.5, turns]))
    epochs = "--decode", 0, 50, "--decode", 550, 600, "--epoch", 0, 200, "--epoch", 300, 600
    options = "--space", "circle", "--measured", measured, "--period", 1, "--json"
    found = cli("fit", path, *epochs, *options).json
    assert (found["bins"], found["calibration"]["bins"]) == (500, 400)
    assert found["decoded"] == {"bins": 600, "placed": pytest.approx(1 / 6)}


@pytest.mark.slow
def test_what_labs_take_away(cli, session, tmp_path):
    np.savetxt(angles := tmp_path / "angles.csv", np.c_[TRUTH.times, 360 * TRUTH.positions])
    files = {f"--{name}": tmp_path / f"{name}.csv" for name in ("positions", "tuning", "fields")}
    options = "--measured", angles, "--period", 360, "--min-speed", 20, "--trials", "epochs"
    run = cli(
        "fit", session, "--space", "circle", *options, "--confidence", *sum(files.items(), ())
    )
    assert "; 2 trials" in run.stderr
    assert "bins of rest" in run.stderr
    positions, tuning, fields = (
        np.genfromtxt(path, delimiter=",", names=True) for path in files.values()
    )
    assert positions.dtype.names == ("time", "position", "estimate", "confidence")
    assert np.array_equal(positions["confidence"] >= 0.5, ~np.isnan(positions["position"]))
    assert tuning["0"].mean() == pytest.approx(len(TRUTH.spikes[0]) / 150, rel=0.15)
    centres = 360 * TRUTH.centres[1:]
    peaks = np.array([tuning["estimate"][tuning[str(at)].argmax()] for at in range(1, 12)])
    assert np.median(abs((peaks - centres + 180) % 360 - 180)) < 15
    starts, ends = fields["measured_start"][1:], fields["measured_end"][1:]
    assert ((centres - starts) % 360 < (ends - starts) % 360).all()


def test_the_trials_are_never_overwritten(cli, spikes, tmp_path):
    (trials := tmp_path / "trials.csv").write_text("start,stop\n0,150\n")
    assert (
        "overwrite the input" in cli("fit", spikes, "--trials", trials, "--fields", trials).stderr
    )
