using System.Globalization;
using Fdtd.Core;
using Fdtd.Core.Analysis;
using Fdtd.Core.Description;
using Fdtd.Core.Registry;
using Fdtd.Core.Solver;
using Fdtd.Scenes.Experiments;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Reading.Checking;
using Fdtd.Scenes.Storage;
using static System.FormattableString;

namespace Fdtd.Scenes.Measuring;

/// <summary>The level on a circle, by direction and band, from one source that stands still.</summary>
/// <remarks>An impulse goes to the source, past any drive, crossover, EQ or gain, and omni mics record it.</remarks>
public sealed class PolarPattern
{
    /// <summary>With less than this in its last third, a response has all but reached its level.</summary>
    private const double SettledShare = 0.01;

    private const int MaxOctaves = 6;
    private const double LowestOctaveHz = 31.5;
    private const int CsvFormat = 1;

    private PolarPattern()
    {
    }

    /// <summary>The directions, counter-clockwise from +x, in steps of 2°.</summary>
    public IReadOnlyList<double> Degrees { get; } =
        [.. Enumerable.Range(0, PolarBench.Directions).Select(i => 360.0 * i / PolarBench.Directions)];

    /// <summary>The six highest octaves that lie wholly in the level's band, from the lowest up.</summary>
    public IReadOnlyList<PolarBand> Octaves { get; private init; } = [];

    /// <summary>Their thirds, and any above them that fit.</summary>
    public IReadOnlyList<PolarBand> Thirds { get; private init; } = [];

    /// <summary>What 0 dB is, in words.</summary>
    public string Reference { get; private init; } = "";

    /// <summary>What limits the trust that the figures deserve.</summary>
    public IReadOnlyList<string> Warnings { get; private init; } = [];

    /// <summary>The source, at the angle at which it was held.</summary>
    internal Rotor Source { get; private init; } = null!;

    internal Point Center { get; private init; }

    internal double RadiusMetres { get; private init; }

    /// <summary>Runs the direct solver until the levels have settled.</summary>
    /// <param name="scene">The scene. Its mics, input and model play no part.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">There is no such source, or the circle cannot be run.</exception>
    public static PolarPattern Measure(
        LoadedScene scene, PolarOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(scene);
        options ??= new();
        double?[] numbers = [options.RadiusMetres, options.AngleDegrees, options.Center?.X, options.Center?.Y];
        if (options.RadiusMetres <= 0 || !numbers.OfType<double>().All(double.IsFinite))
        {
            throw new ArgumentException(
                "The angle, centre and radius must be finite, and the radius over 0.", nameof(options));
        }

        Scene whole = SceneFile.ForModel(scene, ModelKind.Direct.Name).Scene;
        int index = IndexOf(whole, options.Source ?? "0");
        Rotor source = whole.Rotors[index];
        double angle = options.AngleDegrees is { } degrees
            ? double.DegreesToRadians(degrees)
            : source.Free?.PlaneWaveRadians ?? source.StartAngleRadians;
        source = source.Free is { PlaneWaveRadians: not null } wave
            ? source with { Free = wave with { PlaneWaveRadians = angle } }
            : source;
        whole = whole with
        {
            Rotors = whole.Rotors.SetItem(index, source),
            Output = options.Scattered ? whole.Output with { Field = SoundField.Scattered } : whole.Output,
        };
        Point center = options.Center is var (x, y) ? new Point(x, y) : UsualCenter(whole, source);
        var bench = new PolarBench(whole, index, angle, center, options.RadiusMetres);

        double maxHz = bench.Scene.Compartments[0].MaxFrequencyHz;
        FrequencyBand[] octaves =
            [.. FrequencyBand.Below(maxHz, 3).Where(band => band.NominalHz >= LowestOctaveHz).TakeLast(MaxOctaves)];
        if (octaves is [])
        {
            throw new InputException(
                Invariant($"No octave band lies below max_frequency = {maxHz} Hz. Raise it to 45 or more."));
        }

        using Backend? own = options.Backend is null ? new CpuBackend() : null;
        using var recording = new ImpulseRecording(bench.Scene, options.Backend ?? own!);
        var watch = new DecayWatch(bench.Scene, octaves);
        Action<double> report = options.Stage("Simulating", cancellation);
        bool hasSettled = watch.Follow(recording, SettledShare, options.MaxSeconds ?? 1, report);
        PulseSpectrum[] spectra = watch.SpectraOf(recording);
        PolarBand BandOf(FrequencyBand band)
        {
            double?[] levels = new double?[PolarBench.Directions];
            foreach ((int direction, PulseSpectrum spectrum) in bench.Heard.Zip(spectra))
            {
                levels[direction] = DecayWatch.LevelDb(spectrum, band) is var db && double.IsFinite(db) ? db : null;
            }

            return new PolarBand(band.NominalHz, levels);
        }

        string?[] warnings =
        [
            hasSettled ? null : "The scene still rang when the recording ended, so the levels had not settled. "
                + "Let the pattern ring for longer.",
            !bench.IsCutOff ? null : "The circle leaves the domain through an edge that a wall reaches, so the curves "
                + "have a gap there. Make the domain and that wall larger, or lower the circle's radius.",
        ];
        return new PolarPattern
        {
            Octaves = [.. octaves.Select(BandOf)],
            Thirds =
                [.. FrequencyBand.Below(maxHz, 1).Where(band => band.Index >= octaves[0].Index - 1).Select(BandOf)],
            Reference = LevelReference.Of(bench.Scene),
            Warnings = [.. warnings.OfType<string>()],
            Source = source with { StartAngleRadians = angle },
            Center = center,
            RadiusMetres = options.RadiusMetres,
        };
    }

    /// <summary>The levels as CSV: a row for each direction, with its place, and a column for each band.</summary>
    public string ToCsv()
    {
        static string? Fixed(double? value, string format) => value?.ToString(format, CultureInfo.InvariantCulture);
        string head = CsvText.Row(
        [
            "degrees", "x", "y", .. Octaves.Select(band => Invariant($"level_db@{band.Hz}")),
            .. Thirds.Select(band => Invariant($"level_db@{band.Hz}/3")), "format",
        ]);
        return head + string.Concat(Degrees.Select((degrees, i) =>
        {
            Point at = Center + Point.Polar(RadiusMetres, double.DegreesToRadians(degrees));
            return CsvText.Row(
            [
                CsvText.Number(degrees), Fixed(at.X, "0.000000"), Fixed(at.Y, "0.000000"),
                .. Octaves.Concat(Thirds).Select(band => Fixed(band.LevelsDb[i], "0.000")), CsvText.Number(CsvFormat),
            ]);
        }));
    }

    /// <summary>A plane wave has no place, so the circle goes round the walls that it meets.</summary>
    private static Point UsualCenter(Scene scene, Rotor source)
    {
        Point[] all = [.. scene.Only(source.Compartment).Walls.SelectMany(wall => wall.Paths).SelectMany(path => path)];
        double Middle(Func<Point, double> along) => (all.Min(along) + all.Max(along)) / 2;
        return LevelReference.IsPlaneWave(source) && all.Length > 0
            ? new Point(Middle(point => point.X), Middle(point => point.Y))
            : source.Center;
    }

    private static int IndexOf(Scene scene, string name)
    {
        string[] names = [.. scene.Rotors.Select((rotor, index) => rotor.Name is "" ? $"{index}" : rotor.Name)];
        int found = Array.FindIndex(names, one => one.Equals(name, StringComparison.OrdinalIgnoreCase));
        return found >= 0 ? found
            : int.TryParse(name, out int number) && number >= 0 && number < names.Length ? number
            : throw new InputException(
                $"{MessageFormatting.Quote(name)}: there is no such rotor or source. "
                + $"Choose from {string.Join(", ", names)}.");
    }
}

/// <summary>One band of a <see cref="PolarPattern"/>.</summary>
public sealed class PolarBand
{
    internal PolarBand(double hz, double?[] levelsDb) => (Hz, LevelsDb) = (hz, levelsDb);

    /// <summary>The band's nominal middle.</summary>
    public double Hz { get; }

    /// <summary>For each direction; null in a wall, outside the domain, or where no sound comes.</summary>
    public IReadOnlyList<double?> LevelsDb { get; }
}
