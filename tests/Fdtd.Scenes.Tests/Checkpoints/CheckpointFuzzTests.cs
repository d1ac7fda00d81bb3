using System.IO.Hashing;
using System.Text;
using System.Text.Json.Nodes;
using Fdtd.Core;
using Fdtd.Core.Solver;
using Fdtd.Scenes.Checkpoints;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Running;
using Fdtd.Scenes.Storage;
using Fdtd.Scenes.Tests.Running;
using Fdtd.Tests;

namespace Fdtd.Scenes.Tests.Checkpoints;

public sealed class CheckpointFuzzTests
{
    private static readonly Guid Run = new("0b5e55ed-0000-4000-8000-000000000001");

    public static TheoryData<string> ModelNames => [.. Models.Names];

    [Theory]
    [MemberData(nameof(ModelNames))]
    public void Damaged_checkpoints_are_refused_and_never_crash(string model) => Fuzz(model, 60, seed: 1);

    [Theory]
    [Trait("Suite", "Slow")]
    [MemberData(nameof(ModelNames))]
    public void A_long_campaign_finds_no_crash(string model) => Fuzz(model, 3000, seed: 2);

    [Fact]
    public void A_newer_format_is_refused_and_not_taken_for_damage()
    {
        using var stream = new MemoryStream();
        CheckpointFile.Write(stream, Run, _ => { });
        byte[] bytes = stream.ToArray();
        bytes[8] = 2;

        Assert.Throws<InvalidDataException>(() => Read(bytes, _ => { }));
        Assert.Contains("has format 2", Assert.Throws<InputException>(() => Read(Sealed(bytes), _ => { })).Message);
    }

    [Fact]
    public void Damaged_records_are_read_or_refused_with_a_message()
    {
        using var bench = new Workbench();
        bench.Run("out", bench.Echo);
        byte[] original = Repeatable(File.ReadAllText(bench["out/run.json"]));
        RunIdentity identity = RunRecord.Find(bench["out"])!.Identity;
        string[] lines = Encoding.UTF8.GetString(original).Split('\n');
        string[] values = ["null", "[]", "{}", "[null]", "1e999", "\"\"", "\"\\ud800\"", "-1", "1, \"format\": 1"];
        var random = new Random(3);
        int refused = 0, changed = 0;
        for (int i = 0; i < 1500; i++)
        {
            string[] edited = [.. lines];
            int line = random.Next(lines.Length);
            edited[line] = $"{lines[line].Split(':')[0]}: {values[random.Next(values.Length)]},";
            File.WriteAllBytes(
                bench["out/run.json"],
                i % 2 == 0 ? Mutated(original, random) : Encoding.UTF8.GetBytes(string.Join('\n', edited)));
            try
            {
                RunIdentity read = RunRecord.Find(bench["out"])!.Identity;
                changed += identity.ChangesSince(read) is [_, ..] && identity.Checksum != read.Checksum ? 1 : 0;
            }
            catch (InputException)
            {
                refused++;
            }
        }

        Assert.True(refused > 0 && changed > 0, $"{refused} were refused, and {changed} told of a change.");
    }

    /// <summary>
    /// A record without what differs from run to run. One digit more would move all the seeded damage after it.
    /// </summary>
    private static byte[] Repeatable(string record)
    {
        JsonObject json = JsonNode.Parse(record)!.AsObject();
        (json["version"], json["id"], json["device"]) = ("1.0.0", Run, "one core");
        (json["wall_seconds"], json["model_seconds"]) = (1.25, 0.125);
        return Encoding.UTF8.GetBytes(VersionedJson.Text(json));
    }

    private static void Fuzz(string name, int cases, int seed)
    {
        using var backend = new CpuBackend(1);
        using var bench = new Workbench();
        using RotaryModel model = Models.Create(
            SceneFile.Parse(SmallScene.Text, [$"model={name}"]).Scene, backend, 8000, bench.Real.ForBaking(), default);
        model.Process([.. Enumerable.Range(0, 1000).Select(n => (float)Math.Sin(0.1 * n))], new float[2000]);
        using var stream = new MemoryStream();
        CheckpointFile.Write(stream, Run, model.Persist);
        byte[] original = stream.ToArray();

        var random = new Random(seed);
        for (int i = 0; i < cases; i++)
        {
            byte[] damaged = Mutated(original, random);
            if (!damaged.AsSpan().SequenceEqual(original))
            {
                Assert.Throws<InvalidDataException>(() => Read(damaged, _ => Assert.Fail("Damage reached the model.")));
            }

            // With a checksum that fits, the damage reaches the model's own reading.
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception? failure = Record.Exception(() => Read(Sealed(damaged), model.Persist));
            Assert.True(failure is null or InvalidDataException or InputException, $"Case {i}: {failure}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 200_000_000);
        }
    }

    /// <summary>Counts and positions stand at the start of a file and between its runs of floats.</summary>
    private static byte[] Mutated(byte[] original, Random random)
    {
        int[] extremes = [0, -1, 1, int.MaxValue, int.MinValue, 1 << 20];
        byte[] bytes = [.. original];
        int at = random.Next(random.Next(2) == 0 ? Math.Min(bytes.Length - 4, 400) : bytes.Length - 4);
        switch (random.Next(5))
        {
            case 0:
                return bytes[..at];
            case 1:
                return [.. bytes[..at], .. bytes[random.Next(Math.Max(at - 64, 0), Math.Min(at + 64, bytes.Length))..]];
            case 2:
                bytes[at] ^= (byte)(1 << random.Next(8));
                break;
            case 3:
                BitConverter.TryWriteBytes(bytes.AsSpan(at & ~3), extremes[random.Next(extremes.Length)]);
                break;
            default:
                random.NextBytes(bytes.AsSpan(at, Math.Min(random.Next(1, 4096), bytes.Length - at)));
                break;
        }

        return bytes;
    }

    private static byte[] Sealed(byte[] bytes)
    {
        byte[] body = bytes[..Math.Max(bytes.Length - CheckpointFile.ChecksumBytes, 0)];
        return [.. body, .. XxHash128.Hash(body)];
    }

    private static void Read(byte[] bytes, Action<StateArchive> persist) =>
        CheckpointFile.Read(new MemoryStream(bytes), "checkpoint.bin", Run, persist);
}
