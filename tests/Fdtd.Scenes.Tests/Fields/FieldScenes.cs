using System.Numerics;
using Fdtd.Core.Solver;
using Fdtd.Scenes.Experiments;
using Fdtd.Scenes.Fields;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Running;
using MathNet.Numerics;

namespace Fdtd.Scenes.Tests.Fields;

/// <summary>A tone in the open, off centre in a domain that is not square, so that swapped axes show.</summary>
internal static class FieldScenes
{
    public const double ToneHz = 500;
    public const double SpeedMetresPerSecond = 340;

    private const string Text = """
        format = 1
        title = "Tom & <b>Jérôme</b>"
        duration = 0.1
        domain = { size = [1.2, 0.8], boundary = "pml" }
        grid = { max_frequency = 1000, points_per_wavelength = 16 }
        air = { speed = 340 }
        input = { tone = 500, spectrum = "line" }
        snapshots = { times = [0.04, 0.0604, 0.09, 0.1] }

        [[rotors]]
        center = [0.4, 0.3]
        radius = 0
        rpm = 0

        [[mics]]
        name = "mic"
        position = [1.0, 0.6]
        """;

    /// <summary>Two compartments, each with a rotor, and walls on the first.</summary>
    public const string Cabinet = """

        [[walls]]
        points = [[0.1, 0.7], [0.1, 0.05], [0.7, 0.05]]
        thickness = 0.04
        material = "wood"

        [levels.low]
        max_frequency = 600

        [[rotors]]
        name = "drum/1"
        level = "low"
        center = [0.5, 0.4]
        radius = 0.1
        rpm = 300
        start_angle = 90
        direction = "cw"
        pattern = "piston"
        mouth = 0.1

        [[mics]]
        name = "low"
        level = "low"
        position = [1.0, 0.2]
        pattern = "cardioid"
        aim = 150
        """;

    public static LoadedScene Load(string more = "", params string[] settings) =>
        SceneFile.Parse(Text + "\n" + more, settings);

    public static string Run(LoadedScene scene, string folder, RunOptions? options = null)
    {
        Runner.Run(
            scene, folder, (options ?? new RunOptions()) with { Threads = 1 }, TestContext.Current.CancellationToken);
        return Path.Combine(folder, FieldFile.Name);
    }

    public static T Play<T>(Func<InMemoryRunner, T> play)
    {
        using var backend = new CpuBackend(1);
        return play(new InMemoryRunner(backend));
    }

    /// <summary>(i/4) H₀⁽¹⁾(kr), the field of e^(−iωt) at the origin.</summary>
    public static Complex Green(double metres) =>
        Complex.ImaginaryOne / 4 * SpecialFunctions.HankelH1(0, Math.Tau * ToneHz / SpeedMetresPerSecond * metres);

    /// <summary>
    /// The index and the distance from the first rotor of each cell in the domain that is clear of it.
    /// </summary>
    public static IEnumerable<(int Index, double Metres)> OpenCells(CompartmentMap map) =>
        from y in Enumerable.Range(0, map.Ny)
        from x in Enumerable.Range(0, map.Nx)
        let at = map.CenterOf(x, y)
        let metres = (at - map.Rotors[0].Center).Length
        where at.X > 0 && at.Y > 0 && at.X < map.SizeMetres.X && at.Y < map.SizeMetres.Y && metres > 0.15
        select ((y * map.Nx) + x, metres);

    public static double ErrorDb(IEnumerable<(double Found, double Wanted)> pairs)
    {
        var all = pairs.ToList();
        return 10 * Math.Log10(all.Sum(p => Math.Pow(p.Found - p.Wanted, 2)) / all.Sum(p => p.Wanted * p.Wanted));
    }
}
