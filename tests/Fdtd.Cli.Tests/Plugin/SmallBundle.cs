using Fdtd.Core;
using Fdtd.Core.Description;
using Fdtd.Core.Solver;
using Fdtd.Plugin.Description;
using Fdtd.Scenes;
using Fdtd.Scenes.Playback;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Responses;
using Fdtd.Tests;

namespace Fdtd.Cli.Tests.Plugin;

/// <summary>A bundle in which a small horn and drum, baked by the tool, stand for every built-in cabinet.</summary>
public sealed class SmallBundle : IDisposable
{
    private const string Drum = """
        [[rotors]]
        center = [0.35, 0.35]
        radius = 0.05
        band = "low"
        spin_up = 1
        """;

    private const string Vane = """
        [[walls]]
        rotor = "vane"
        points = [[0.3, 0.3], [0.3, 0.4]]
        thickness = 0.03
        material = "rigid"
        """;

    private static readonly string[] Settings = ["rotors.0.band=high", "chain.crossover=500", "input.gain_db=-2"];

    private readonly ScratchFolder folder = new();

    public SmallBundle()
    {
        folder.Write("small.toml", $"{SmallScene.Text}\n{Drum}");
        Tool.Run(folder.Path, [
            "bake", "small.toml", "--cabinet", "own.fdtdcabinet", "--backend", "cpu",
            .. Settings.SelectMany(setting => new[] { "--set", setting })]).Expect(0);
        folder.Write("vane.toml", $"{SmallScene.Text}\n{Vane}");
        Tool.Run(folder.Path, [
            "bake", "vane.toml", "--cabinet", SteppedFile, "--backend", "cpu", "--set", "grid.scheme=fitted",
            "--set", "rotors.0.radius=0", "--set", "rotors.0.name=vane"]).Expect(0);
        foreach (string scene in Bundle.Scenes)
        {
            File.Copy(OwnFile, Bundle.PathOf(Folder, scene));
        }
    }

    public string Folder => folder.Path;

    public string OwnFile => folder["own.fdtdcabinet"];

    /// <summary>A cabinet with a wall that turns, which the plug-in steps through the solver.</summary>
    public string SteppedFile => folder["stepped.fdtdcabinet"];

    public void Dispose() => folder.Dispose();

    /// <summary>What streaming the scene file gives, with the model's latency.</summary>
    internal (float[] Stereo, int LatencyFrames) Stream(
        string model, RotorSpeed speed, float[] stereo, int rateHz,
        Action<Player>? adjust = null, string[]? more = null)
    {
        var overrides = new SceneOverrides { Settings = [.. Settings, .. more ?? []], Model = model, Speed = speed };
        Scene scene = SceneFile.Load(folder["small.toml"], overrides).Scene;
        using var backend = new CpuBackend(threads: 1);
        var options = new BakeOptions { Live = true, CacheFolder = folder[".cache"] };
        using RotaryModel made = Models.Create(scene, backend, rateHz, options, CancellationToken.None);
        var player = new Player(made, inputChannels: 2, scene);
        adjust?.Invoke(player);
        float[] output = new float[stereo.Length];
        player.Process(stereo, output);
        return (output, made.LatencyFrames);
    }
}
