using System.Collections.Immutable;
using Fdtd.Core.Baking;
using Fdtd.Core.Description;
using Fdtd.Core.Registry;
using Fdtd.Core.Wave;
using Fdtd.Scenes.Reading.Checking;

namespace Fdtd.Scenes.Reading;

/// <summary>The checks that span several tables.</summary>
/// <remarks>A number that was refused earlier is NaN here, and every test is written so that NaN passes it.</remarks>
internal static class SceneChecks
{
    /// <summary>Checks a scene. A malformed one holds placeholders, and gets only the simple checks.</summary>
    public static List<Finding> Run(Scene scene, bool isWellFormed)
    {
        List<Finding> findings = [];
        CheckRotorSpeeds(scene, findings);
        if (scene.PlaysInput)
        {
            CheckSignalBand(scene, "input", scene.Input.Signal, scene.Compartments, findings);
        }

        foreach (Rotor source in scene.Rotors.Where(rotor => rotor.Free?.Signal is not null))
        {
            CheckSignalBand(
                scene, scene.KeyOf(source), source.Free!.Signal!, [scene.Compartments[source.Compartment]], findings);
        }

        if (ModelKind.Of(scene).Refusal(scene) is { } refusal)
        {
            findings.Add(refusal);
        }

        if (isWellFormed && ModelKind.Of(scene).UsesBackend)
        {
            CheckCompartmentsAreUsed(scene, findings);
            CheckWallsAreInside(scene, findings);
            findings.AddRange(Placement.Check(scene));
            if (ModelKind.Of(scene).IsBaked && !findings.Exists(finding => finding.IsError))
            {
                findings.AddRange(Bakeability.Check(scene));
            }
        }

        return findings;
    }

    private static void CheckRotorSpeeds(Scene scene, List<Finding> findings)
    {
        for (int i = 0; i < scene.Rotors.Length; i++)
        {
            Rotor rotor = scene.Rotors[i];
            Motor motor = rotor.Motor;
            (double rpm, string key) = motor switch
            {
                { ConstantRpm: double constant } => (constant, $"rotors.{i}.rpm"),
                _ when motor.SlowRpm > motor.FastRpm => (motor.SlowRpm, $"rotors.{i}.slow_rpm"),
                _ => (motor.FastRpm, $"rotors.{i}.fast_rpm"),
            };
            foreach (SpeedChange change in motor.ConstantRpm is null ? scene.SpeedChanges : [])
            {
                if ((change.Rotor ?? i) == i && change.Rpm > rpm)
                {
                    (rpm, key) = (change.Rpm.Value, "speed");
                }
            }

            double reach = 0;
            foreach (Source source in rotor.Sources)
            {
                double radius = source.RadiusMetres ?? rotor.RadiusMetres;
                reach = Math.Max(reach, double.Hypot(radius, source.MouthMetres / 2));
            }

            double unsteadiness = 1 + ((motor.WowPercent + motor.FlutterPercent) / 100);
            double metresPerSecondPerRpm = Math.Tau * reach / 60 * unsteadiness;
            double sound = scene.Air.SpeedMetresPerSecond;
            if (rpm * metresPerSecondPerRpm >= sound)
            {
                findings.Add(new Finding(
                    key,
                    $"at {rpm.Show()} rpm, rotors.{i} moves at {Math.Round(rpm * metresPerSecondPerRpm).Show()} m/s, "
                    + $"faster than sound ({Math.Round(sound).Show()} m/s). Keep it under "
                    + $"{Math.Floor(sound / metresPerSecondPerRpm).Show()} rpm, or make its radius smaller."));
            }
        }
    }

    private static void CheckSignalBand(
        Scene scene, string table, InputSignal signal, ImmutableArray<Compartment> playedIn, List<Finding> findings)
    {
        (string? key, double topHz) = signal switch
        {
            ToneSignal tone => ($"{table}.tone", tone.FrequencyHz),
            SweepSignal sweep => ($"{table}.sweep", Math.Max(sweep.FromHz, sweep.ToHz)),
            PulseSignal pulse => ($"{table}.pulse", pulse.CenterHz),
            PluckSignal pluck => ($"{table}.pluck", HighestNoteHz(pluck.Chords)),
            OrganSignal organ => ($"{table}.organ", HighestNoteHz(organ.Chords)),
            _ => ((string?)null, 0.0),
        };
        if (key is null)
        {
            return;
        }

        double bandHz = 0;
        foreach (Compartment compartment in playedIn)
        {
            bandHz = Math.Max(bandHz, compartment.MaxFrequencyHz);
        }

        if (ModelKind.Of(scene).UsesBackend && topHz > bandHz)
        {
            findings.Add(new Finding(
                key,
                $"{key} reaches {topHz.Show()} Hz, above grid.max_frequency ({bandHz.Show()} Hz), where the input is "
                + $"filtered out. Lower it, or raise max_frequency to {Math.Ceiling(topHz).Show()} or more.",
                IsError: signal is ToneSignal));
        }
        else if (scene.Output.SampleRateHz > 0 && topHz >= scene.Output.SampleRateHz / 2.0)
        {
            findings.Add(new Finding(
                key,
                $"{key} reaches {topHz.Show()} Hz, which a sample rate of {scene.Output.SampleRateHz} Hz cannot hold. "
                + $"Lower it, or raise output.sample_rate above {Math.Ceiling(2 * topHz).Show()}."));
        }
    }

    private static double HighestNoteHz(IEnumerable<Chord> chords)
    {
        double highest = 0;
        foreach (Chord chord in chords)
        {
            foreach (double note in chord.NotesHz)
            {
                highest = Math.Max(highest, note);
            }
        }

        return highest;
    }

    /// <summary>A wall that misses the domain was most likely given in centimetres.</summary>
    private static void CheckWallsAreInside(Scene scene, List<Finding> findings)
    {
        foreach (var entry in scene.Walls.Index().GroupBy(wall => scene.EntryOf(wall.Index), wall => wall.Item))
        {
            Compartment domain = scene.Compartments[entry.First().Compartment];
            double half = entry.Max(wall => wall.ThicknessMetres) / 2;
            (Point low, Point high) = (domain.Origin - new Point(half, half), domain.FarCorner + new Point(half, half));
            (bool left, bool right, bool below, bool above) = (true, true, true, true);
            foreach (ImmutableArray<Point> path in entry.SelectMany(wall => wall.Paths))
            {
                foreach ((double x, double y) in path)
                {
                    (left, right) = (left && x < low.X, right && x > high.X);
                    (below, above) = (below && y < low.Y, above && y > high.Y);
                }
            }

            if (left || right || below || above)
            {
                findings.Add(new Finding(
                    $"walls.{entry.Key}",
                    $"walls.{entry.Key} lies outside the domain, which spans {domain.Origin} to {domain.FarCorner}. "
                    + "Give its place in metres.",
                    IsError: false));
            }
        }
    }

    private static void CheckCompartmentsAreUsed(Scene scene, List<Finding> findings)
    {
        bool[] sounds = new bool[scene.Compartments.Length];
        bool[] listens = new bool[scene.Compartments.Length];
        foreach (Rotor rotor in scene.Rotors)
        {
            sounds[rotor.Compartment] = true;
        }

        foreach (Mic mic in scene.Mics)
        {
            listens[mic.Compartment] = true;
        }

        for (int i = 0; i < scene.Compartments.Length; i++)
        {
            if (!sounds[i] || !listens[i])
            {
                string name = scene.Compartments[i].Name;
                string missing = sounds[i] ? "mic" : scene.Rotors.All(rotor => rotor.Free is null) ? "rotor" : "source";
                findings.Add(new Finding(
                    $"levels.{name}",
                    $"level \"{name}\" has no {missing}, and sound does not pass between levels. "
                    + $"Give a {missing} level = \"{name}\".",
                    IsError: false));
            }
        }
    }
}
