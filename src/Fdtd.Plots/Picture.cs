using System.Globalization;
using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Plots.Animation;
using Fdtd.Plots.Charts;
using Fdtd.Plots.Drawing;
using Fdtd.Plots.Maps;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Batches;
using Fdtd.Scenes.Fields;
using Fdtd.Scenes.Measuring;
using Fdtd.Scenes.Storage;

namespace Fdtd.Plots;

/// <summary>One of the tool's pictures, ready to be saved as PNG or SVG.</summary>
/// <example><c>Picture.Spectrum(AudioClip.Load("left.wav")).WithTitle("Left").Save("left.png");</c></example>
public sealed class Picture
{
    private readonly Figure figure;

    private Picture(Func<Figure> make) => figure = WithDecimalPoints(make);

    /// <summary>The walls, rotors, mics and absorbing layer, with a panel for each level.</summary>
    public static Picture Scene(Scene scene) => new(() =>
        SceneFigure.Of(scene.Title, [.. scene.Compartments.Select((_, index) => CompartmentMap.Of(scene, index))]));

    /// <summary>A pressure field, with the walls, sources and mics over it.</summary>
    public static Picture Field(PressureField field, FieldStyle? style = null) => Fields([field], style);

    /// <summary>A contact sheet of one level's fields, on one colour scale.</summary>
    public static Picture Fields(IEnumerable<PressureField> fields, FieldStyle? style = null) =>
        new(() => PicturesOf(fields, style ?? new()).Sheet(""));

    /// <summary>The waveform of each channel, on one scale.</summary>
    /// <param name="audio">At most 32 channels.</param>
    /// <param name="labels">One for each channel; null to number them.</param>
    public static Picture Waveform(AudioClip audio, IEnumerable<string>? labels = null) =>
        new(() => WaveformChart.Of("", TracksOf(audio, labels)));

    /// <summary>The mean spectrum of each channel. A steady sine of amplitude 1 reads 0 dB.</summary>
    /// <param name="audio">At most 32 channels.</param>
    /// <param name="labels">One for each channel; null to number them.</param>
    /// <param name="view">The frequencies and levels to show; null for the defaults.</param>
    public static Picture Spectrum(AudioClip audio, IEnumerable<string>? labels = null, SpectralView? view = null) =>
        new(() => SpectrumChart.Of("", TracksOf(audio, labels), view ?? new()));

    /// <summary>The spectrum of each channel over time, on one colour scale.</summary>
    /// <inheritdoc cref="Spectrum" path="/param"/>
    public static Picture Spectrogram(AudioClip audio, IEnumerable<string>? labels = null, SpectralView? view = null) =>
        new(() => SpectrogramChart.Of("", TracksOf(audio, labels), view ?? new()));

    /// <summary>The estimated error at each mic, by octave.</summary>
    public static Picture Convergence(ConvergenceReport report) => new(() => ConvergenceChart.Of("", report));

    /// <summary>The transfer function at each mic, or at seven of them.</summary>
    public static Picture Transfer(SceneResponse response) => new(() => ResponseCharts.Transfer("", response));

    /// <summary>Levels, reverberation times and clarity by band, at each mic or at seven of them.</summary>
    public static Picture Bands(SceneResponse response) => new(() => ResponseCharts.Bands("", response));

    /// <summary>Schroeder's curve for each octave, at each mic or at four of them.</summary>
    public static Picture Decay(SceneResponse response) => new(() => ResponseCharts.Decay("", response));

    /// <summary>A polar diagram for each octave.</summary>
    /// <param name="pattern">The levels.</param>
    /// <param name="rangeDb">From the rim to the centre: 1 to 300.</param>
    public static Picture Polar(PolarPattern pattern, double rangeDb = PolarChart.DefaultRangeDb)
    {
        Arguments.Within(rangeDb, 1, 300);
        return new(() => PolarChart.Of("", pattern, rangeDb));
    }

    /// <summary>The chosen figures of a batch of responses, against the swept key.</summary>
    public static Picture Sweep(ResponseBatch batch) => new(() => SweepChart.Of(batch.Summary));

    /// <summary>Writes one level's fields as a looping GIF, 720 pixels wide, in place of any file there.</summary>
    /// <param name="path">The file to write.</param>
    /// <param name="fields">The frames, in order.</param>
    /// <param name="framesPerSecond">From 0.1 to 50.</param>
    /// <param name="style">The colour scale; null for the default.</param>
    public static void SaveAnimation(
        string path, IEnumerable<PressureField> fields, double framesPerSecond = 20, FieldStyle? style = null)
    {
        Arguments.Within(framesPerSecond, 0.1, 50);
        style = (style ?? new()) with { ColorSteps = FieldAnimation.DefaultColors };
        FieldPictures pictures = PicturesOf(fields, style);
        var animation = new FieldAnimation(FieldAnimation.DefaultWidthPixels, framesPerSecond);
        WithDecimalPoints(() => Write(path, [".gif"], stream => animation.Write(stream, "", pictures, () => { })));
    }

    /// <summary>The same picture under another heading; "" for none.</summary>
    public Picture WithTitle(string title) => new(() => figure with { Title = title });

    /// <summary>Writes PNG or SVG, as the path ends, in place of any file there.</summary>
    /// <param name="path">Its folder is made if need be.</param>
    /// <param name="widthPixels">From 320 to 8000. Below 720 the panels shrink, and the text keeps its size.</param>
    /// <exception cref="InputException">The path ends in neither .png nor .svg.</exception>
    public void Save(string path, int widthPixels = Figure.DefaultWidthPixels)
    {
        Arguments.Within(widthPixels, Figure.MinWidthPixels, Figure.MaxWidthPixels);
        WithDecimalPoints(() => Write(path, [".png", ".svg"], file => file.Write(figure.Encode(path, widthPixels))));
    }

    private static string Write(string path, string[] extensions, Action<Stream> write)
    {
        if (!extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
        {
            throw new InputException($"{path}: the picture's name must end in {string.Join(" or ", extensions)}.");
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        AtomicFile.Write(path, write);
        return path;
    }

    private static FieldPictures PicturesOf(IEnumerable<PressureField> fields, FieldStyle style)
    {
        PressureField[] all = [.. fields];
        static object GridOf(CompartmentMap map) => (map.Name, map.Nx, map.Ny, map.SpacingMetres, map.Rotors.Length);
        return all.DistinctBy(field => GridOf(field.Map)).Count() == 1
            ? new FieldPictures(FieldSeries.Of(all[0].Map, [.. all.Select(field => field.Snapshot)]), style)
            : throw new ArgumentException("Give one or more fields, all of one level of one scene.", nameof(fields));
    }

    private static Track[] TracksOf(AudioClip audio, IEnumerable<string>? labels)
    {
        int count = audio.Channels.Length;
        string[] names = [.. labels ?? Enumerable.Range(1, count).Select(n => count > 1 ? $"Channel {n}" : "")];
        string? mistake = names.Length != count ? $"There are {names.Length} labels for {count} channels."
            : count > Track.MaxInPicture ? $"One picture holds at most {Track.MaxInPicture} channels, not {count}."
            : audio.Frames == 0 ? "There are no samples to draw."
            : audio.Channels.All(samples => Array.TrueForAll(samples, float.IsFinite)) ? null
            : "A sample is not a finite number.";
        return mistake is null
            ? [.. names.Zip(audio.Channels, (name, samples) => Track.Of(name, audio.SampleRateHz, samples))]
            : throw new ArgumentException(mistake, nameof(audio));
    }

    /// <summary>Captions read the same under every culture, as they do in the tool.</summary>
    private static T WithDecimalPoints<T>(Func<T> draw)
    {
        CultureInfo culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return draw();
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }
}
