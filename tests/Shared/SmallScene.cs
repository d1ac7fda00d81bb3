namespace Fdtd.Tests;

/// <summary>
/// A scene that every model runs in a moment, with some of each kind of state that a checkpoint must carry.
/// </summary>
internal static class SmallScene
{
    public const int SampleRateHz = 16000;

    public const string Text = """
        format = 1
        duration = 0.25

        [domain]
        size = [0.9, 0.7]
        boundary = "pml"

        [grid]
        max_frequency = 1500
        points_per_wavelength = 8

        [input]
        sweep = [200, 1200]

        [materials.panel]
        absorption = 0.3

        [[walls]]
        points = [[0.1, 0.1], [0.1, 0.6]]
        thickness = 0.02
        material = "panel"

        [[rotors]]
        center = [0.35, 0.35]
        radius = 0.1
        flutter_percent = 1

        [[speed]]
        at = 0.05
        to = "fast"

        [[mics]]
        name = "left"
        position = [0.7, 0.2]

        [[mics]]
        name = "right"
        position = [0.7, 0.5]

        [mixes.stereo]
        channels = [{ left = 1, right = 0.5 }, { right = -2 }]

        [output]
        sample_rate = 16000

        """;

    /// <summary>To go after <see cref="Text"/>: a second level, in which a half disc turns behind a source.</summary>
    public const string SolidDrum = """

        [levels.low]
        scheme = "fitted"
        max_frequency = 1200
        spacing = 0.025

        [[walls]]
        points = [[0.3, 0.2], [0.2, 0.25], [0.15, 0.35], [0.2, 0.45], [0.3, 0.5]]
        filled = true
        rotor = "drum"

        [[rotors]]
        name = "drum"
        level = "low"
        center = [0.35, 0.35]
        radius = 0
        start_angle = 40
        direction = "cw"
        spin_up = 0.05

        [[mics]]
        name = "low"
        level = "low"
        position = [0.75, 0.3]

        """;

    public static IReadOnlyList<string> AudioFiles { get; } = ["left.wav", "right.wav", "stereo.wav"];

    /// <summary>
    /// Asserts that a folder holds a finished run with the same audio as another, and no working file.
    /// </summary>
    public static void AssertSameRun(string expected, string actual)
    {
        Assert.Equal(Names(expected), Names(actual));
        Assert.Contains("run.json", Names(actual));
        foreach (string name in AudioFiles)
        {
            Assert.True(
                File.ReadAllBytes(Path.Combine(expected, name)).AsSpan().SequenceEqual(
                    File.ReadAllBytes(Path.Combine(actual, name))),
                $"{name} in {actual} differs.");
        }
    }

    /// <summary>The files in a folder and below it, in order.</summary>
    public static string[] Names(string folder) =>
    [
        .. Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(folder, file))
            .Order(StringComparer.Ordinal),
    ];
}
