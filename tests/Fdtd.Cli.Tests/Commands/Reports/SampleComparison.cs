using Fdtd.Core.Description;
using Fdtd.Scenes.Audio;
using Fdtd.Tests;

namespace Fdtd.Cli.Tests.Commands.Reports;

/// <summary>One comparison, shared by the tests that only read it. Its names are as awkward as users' can be.</summary>
public sealed class SampleComparison : IDisposable
{
    public const string Title = "Tom & <b>Jerry</b> {{script}} </title>";
    public const string PedalName = "</script><img src\u00A0'x'> \"pedal\"";
    public const double Seconds = 1.2;

    /// <summary>The pedal is a wire with this delay and a gain of a tenth, recorded at another rate.</summary>
    public const double PedalDelaySeconds = 0.25;

    private readonly ScratchFolder scratch = new();

    public SampleComparison()
    {
        scratch.Write("a.toml", $"title = '{Title}'\n{SmallScene.Text}");
        Save("in.wav", 16000, t => Note(t));
        Save("pedal.wav", 44100, t => 0.1 * Note(t - PedalDelaySeconds));
        Tool.Run(
            scratch.Path,
            "compare", "a.toml", "-o", "out", "--models", "fdtd,penniman,wyld", "--backend", "cpu", "--input", "in.wav",
            "--duration", $"{Seconds}", "--speed", "fast", "--recording", $"{PedalName}=pedal.wav").Expect(0);
    }

    public static IReadOnlyList<string> Names { get; } = ["fdtd", "penniman", "wyld", PedalName, "dry"];

    public string PathOf(string name) => Path.Combine(scratch["out"], name);

    public void Dispose() => scratch.Dispose();

    private static double Note(double t) => t < 0
        ? 0
        : Math.Min(1, 200 * t) * Math.Exp(-t) * Enumerable.Range(1, 4).Sum(n => double.SinPi(2 * 300 * n * t) / 5);

    private void Save(string name, int rateHz, Func<double, double> at) =>
        new AudioClip(rateHz, [[.. Enumerable.Range(0, 2 * rateHz).Select(i => (float)at((double)i / rateHz))]])
            .Save(scratch[name], SampleFormat.Pcm24);
}
