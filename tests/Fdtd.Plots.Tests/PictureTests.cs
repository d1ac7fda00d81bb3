using System.Globalization;
using System.Xml.Linq;
using Fdtd.Core;
using Fdtd.Scenes;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Fields;
using Fdtd.Scenes.Reading;
using Fdtd.Tests;
using SkiaSharp;

namespace Fdtd.Plots.Tests;

public sealed class PictureTests : IDisposable
{
    private static readonly LoadedScene Loaded = SceneFile.Parse("""
        title = "A box"
        domain = { size = [1.2, 0.8] }
        grid = { max_frequency = 1000, points_per_wavelength = 11 }
        input = { tone = 500 }
        rotors = [{ center = [0.4, 0.4], radius = 0.1, rpm = 400 }]
        mics = [{ name = "near", position = [0.7, 0.4] }]
        """);

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_simulation_s_fields_and_audio_are_drawn_with_decimal_points_in_any_culture()
    {
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = commas;
        using var simulation = new Simulation(Loaded, stepSeconds: 0.005);
        var fields = new List<PressureField>();
        while (fields.Count < 3)
        {
            simulation.Step();
            fields.Add(simulation.Pressure());
        }

        AssertShows(Picture.Scene(Loaded.Scene), "A box", "near", "0.4");
        AssertShows(Picture.Scene(SceneFile.Load("leslie-122").Scene), "horn", "left", "right");
        AssertShows(Picture.Field(fields[0], new() { Decibels = true }), "t = 5.0 ms", "Level (dB re p = 1)");
        AssertShows(Picture.Fields(fields).WithTitle("Three"), "Three", "t = 5.0 ms", "t = 15.0 ms");
        AssertShows(Picture.Waveform(simulation.Audio(), ["near"]), "near", "0.010");
        AssertShows(Picture.Spectrum(simulation.Audio(), view: new() { MaxHz = 900 }), "800", "Level (dBFS)");
        AssertShows(Picture.Spectrogram(new AudioClip(8000, new float[99], new float[99])), "Channel 2", "4000");
        Picture.SaveAnimation(folder["a.gif"], fields, framesPerSecond: 10);
        using var codec = SKCodec.Create(folder["a.gif"]);
        Assert.Equal([100, 100, 100], codec.FrameInfo.Select(frame => frame.Duration));
        Assert.Same(commas, CultureInfo.CurrentCulture);
    }

    [Fact]
    public void Mistakes_are_refused_and_write_nothing()
    {
        var clip = new AudioClip(8000, [0f, 1f]);
        Assert.Throws<InputException>(() => Picture.Waveform(clip).Save(folder["a.jpg"]));
        Assert.Throws<ArgumentOutOfRangeException>(() => Picture.Waveform(clip).Save(folder["a.png"], 0));
        Assert.Throws<ArgumentOutOfRangeException>(() => Picture.Spectrum(clip, view: new() { RangeDb = double.NaN }));
        Assert.Throws<InputException>(() => Picture.Spectrum(clip, view: new() { MinHz = 5000 }));
        Assert.Throws<ArgumentException>(() => Picture.Waveform(clip, ["left", "right"]));
        Assert.Throws<ArgumentException>(() => Picture.Waveform(new AudioClip(8000, [float.NaN])));
        Assert.Throws<ArgumentException>(() => Picture.Fields([]));
        Assert.Empty(Directory.GetFiles(folder.Path));
    }

    private void AssertShows(Picture picture, params string[] texts)
    {
        picture.Save(folder["new/a.svg"]);
        string[] shown = [.. XElement.Load(folder["new/a.svg"]).Descendants()
            .Where(element => element.Name.LocalName == "text").Select(text => text.Value)];
        Assert.All(texts, text => Assert.Contains(text, shown));
    }
}
