using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Fdtd.Core.Analysis;
using Fdtd.Core.Verification;
using Fdtd.Plugin.Description;
using Fdtd.Scenes.Audio;

namespace Fdtd.Cli.Tests.Plugin;

/// <summary>The published bundle in Debian's hosts.</summary>
[Trait("Suite", "Plugin")]
public sealed partial class RealHostTests : PublishedPlugin
{
    private const int RateHz = 48_000;

    public static TheoryData<int> BuiltInChoices =>
        [.. Enumerable.Range(0, Bundle.Choices.Count).Where(choice => choice != Bundle.OwnFileChoice)];

    [Fact]
    public void The_bundle_is_all_that_was_published_and_is_valid()
    {
        string bundle = Assert.Single(Directory.GetFileSystemEntries(Published()));

        ToolResult result = Run(["lv2_validate", .. Directory.GetFiles(bundle, "*.ttl")]);

        Assert.Equal("AcousticFdtd.lv2", Path.GetFileName(bundle));
        Assert.Contains("Found 0 errors", result.Output + result.Error);
    }

    [Theory]
    [MemberData(nameof(BuiltInChoices))]
    public void Lv2file_and_lv2apply_give_the_sound_of_stream(int index)
    {
        float[] noise = [.. Bench.Noise(RateHz).Select(sample => sample / 8)];
        new AudioClip(RateHz, noise, noise).Save(Folder["in.wav"]);
        (string Symbol, int Value)[] ports = [("model", index), ("speed", 2), ("match_loudness", 0)];

        Run([
            "lv2file", "-i", "in.wav", "-o", "lv2file.wav",
            .. ports.SelectMany(port => new[] { "-p", $"{port.Symbol}:{port.Value}" }), Bundle.Uri]);
        Run([
            "lv2apply", "-i", "in.wav", "-o", "lv2apply.wav",
            .. ports.SelectMany(port => new[] { "-c", port.Symbol, $"{port.Value}" }), Bundle.Uri]);

        Choice choice = Bundle.Choices[index];
        using var stream = new Tool(StartInfo(
            [.. Tool.CommandLine, "stream", choice.Scene!, "--model", choice.Kind.Name, "--speed", "fast"]));
        stream.Input.Write(MemoryMarshal.AsBytes(noise.AsSpan()));
        ToolResult result = stream.Finish().Expect(0);
        int streamLatency = int.Parse(LatencyFrames().Match(result.Error).Value, CultureInfo.InvariantCulture);
        int shift = (int)Numbers(Compile("host", "lilv-0"), "time", "8")[^1] - streamLatency;
        foreach (string host in (string[])["lv2file", "lv2apply"])
        {
            float[][] sides = AudioClip.Load(Folder[$"{host}.wav"]).Channels;
            float[] played =
                [.. sides[0].Zip(sides[1]).Skip(shift).SelectMany(pair => new[] { pair.First, pair.Second })];
            double errorDb =
                Bench.ErrorDb(played, MemoryMarshal.Cast<byte, float>(result.OutputBytes)[..played.Length]);
            Console.WriteLine($"{choice.Label} in {host}: {errorDb:0} dB from stream");
            Assert.InRange(errorDb, double.NegativeInfinity, -80);
        }
    }

    [Fact]
    public void Jalv_restores_a_saved_file_and_ports_and_its_MIDI_moves_the_switch()
    {
        Run([
            .. Tool.CommandLine, "bake", Bundle.Choices[^1].Scene!, "--cabinet", "my cabinet.fdtdcabinet",
            "--set", "rotors.horn.fast_rpm=250"]);
        Run([
            Compile("host", "lilv-0"), "save", Folder["project"], Folder["my cabinet.fdtdcabinet"],
            "model", $"{Bundle.OwnFileChoice}", "speed", "0", "fast_speed", "120"]);

        // In synchronous mode a busy machine slows the server down, and drops no block.
        using var server = new Tool(StartInfo(
            ["jackd", "-n", ServerName(), "-r", "-S", "-t", "5000", "-d", "dummy", "-r", $"{RateHz}", "-p", "1024"]));
        Run(["jack_wait", "-w", "-t", "60"]);
        using var jalv = new Tool(StartInfo(["jalv", "-n", "rotary", "-x", "-l", Folder["project"]]));
        byte[] bytes = Run([Compile("player", "jack")]).OutputBytes;
        jalv.Signal("TERM");
        jalv.Finish();
        server.Signal("TERM");
        server.Finish();

        // The rotors stand, and then the horn turns at 120 % of the file's own 250 rpm.
        float[] heard = MemoryMarshal.Cast<byte, float>(bytes).ToArray();
        float[] peaks = [.. heard[(RateHz / 2)..RateHz].Chunk(480).Select(chunk => chunk.Max())];
        Assert.InRange(peaks.Max() / peaks.Min(), 1, 1.01);
        Assert.Equal(5, Measure.Modulation(heard.AsSpan(5 * RateHz / 2), RateHz, 2000).RotationHz!.Value, 0.05);
    }

    [Fact]
    public void Eight_instances_on_eight_threads_sound_like_one_alone_and_do_not_grow()
    {
        string host = Compile("host", "lilv-0");

        (double[] one, double[] eight) = (Numbers(host, "many", "1"), Numbers(host, "many", "8"));

        Console.WriteLine($"Eight instances grew by {eight[^1]} kB while they played");
        Assert.Equal(Enumerable.Repeat(one[0], 8), eight[..^1]);
        Assert.InRange(eight[^1], double.NegativeInfinity, 1024);
    }

    [GeneratedRegex(@"\d+(?= frames and a block)")]
    private static partial Regex LatencyFrames();
}
