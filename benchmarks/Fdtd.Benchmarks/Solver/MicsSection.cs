using Fdtd.Benchmarks.Harness;
using Fdtd.Scenes.Storage;

namespace Fdtd.Benchmarks.Solver;

/// <summary>The whole tool with a grid of 500 mics against one mic, and with a plane wave against a point.</summary>
internal sealed class MicsSection : Section
{
    private const string Scene = """
        format = 2
        duration = 0.5
        domain = { size = [4.0, 2.5] }
        input = { tone = 880 }
        sources = [{ position = [1.0, 1.25] }]
        walls = [{ center = [1.5, 1.25], radius = 0.2, filled = true }]
        mics = [{ grid = [[2.0, 0.2], [3.8, 2.3]], count = [1, 1] }]
        """;

    public override string Name => "mics";

    public override int Order => 35;

    public override IEnumerable<Row> Measure()
    {
        using var tool = new ToolRuns();
        File.WriteAllText(Path.Combine(tool.Folder, "scene.toml"), Scene);
        double Quickest(params string[] settings) => Enumerable.Range(0, 3).Min(_ => tool.Run(
        [
            "run", "scene.toml", "--backend", "cpu", "-o", Path.GetRandomFileName(),
            .. settings.SelectMany(each => (string[])["--set", each]),
        ]).Seconds);

        foreach (int hz in (int[])[4000, 8000])
        {
            string band = $"grid.max_frequency={hz}";
            double one = Quickest(band);
            Row Against(string what, double seconds) => new(
                $"4 x 2.5 m up to {hz / 1000} kHz, 0.5 s: {what}",
                HumanReadable.Time(seconds),
                $"{seconds / one:0.00} x the time of one mic and a point source");

            const string Many = "mics.0.count=[25, 20]";
            yield return Against("500 mics, a file each", Quickest(band, Many));
            yield return Against("500 mics in one file", Quickest(band, Many, "output.multichannel=true"));
            yield return Against("a plane wave", Quickest(band, "sources.0.plane_wave=30"));
        }
    }
}
