using Fdtd.Core.Description;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;
using Fdtd.Scenes.Reading;

namespace Fdtd.Scenes.Tests.Sources;

/// <summary>A small open domain with no source, for tests to fill and record.</summary>
internal static class Lab
{
    /// <summary>Ten lines; what a test adds starts on line 11.</summary>
    public const string Text = """
        format = 2
        domain = { origin = [-0.6, -0.5], size = [1.2, 1.0] }
        grid = { max_frequency = 2000 }
        air = { speed = 340 }
        input = { pulse = 700, spectrum = "line" }
        [[mics]]
        name = "near"
        position = [0.45, 0.3]



        """;

    public static LoadedScene Load(string more, params string[] settings) => SceneFile.Parse(Text + more, settings);

    public static string Error(string more, params string[] settings) =>
        Assert.Throws<Core.InputException>(() => Load(more, settings)).Message;

    public static float[][] Record(Scene scene, double seconds = 0.02)
    {
        using var backend = new CpuBackend(threads: 1);
        return Bench.Record(scene, backend, seconds);
    }

    /// <summary>What the first mic hears.</summary>
    public static float[] Hear(string more, params string[] settings) => Record(Load(more, settings).Scene)[0];

    public static void AssertAlike(float[] expected, float[] actual, double limitDb)
    {
        double errorDb = Bench.ErrorDb(actual, expected);
        TestContext.Current.TestOutputHelper!.WriteLine($"{errorDb:0.0} dB");
        Assert.True(errorDb < limitDb, $"They differ by {errorDb:0.0} dB.");
    }
}
