using System.Text.Json.Nodes;
using Fdtd.Core;
using Fdtd.Core.Geometry;
using Fdtd.Scenes.Reading;
using Fdtd.Scenes.Reading.Midi;
using Fdtd.Scenes.Reading.Toml;

namespace Fdtd.Scenes.Tests.Reading;

/// <summary>Whatever the readers are given, they return a whole scene or an error that says where.</summary>
public class SceneFuzzTests
{
    /// <summary>Placement builds a grid, which is too dear for every scene; an empirical model needs none.</summary>
    private const int ScenesPerPlacement = 10;

    private const int MaxCells = 2_000_000;

    [Fact]
    public void Damaged_files_are_read_or_refused() => FuzzFiles(1, 300);

    [Fact]
    public void Any_settings_are_applied_or_refused() => FuzzSettings(1, 200);

    [Fact]
    public void Damaged_midi_files_are_read_or_refused() => FuzzMidi(1, 1000);

    [Fact]
    [Trait("Suite", "Slow")]
    public void A_long_campaign_finds_no_crash()
    {
        FuzzFiles(2, 20_000);
        FuzzSettings(2, 10_000);
        FuzzMidi(2, 100_000);
    }

    private static void FuzzFiles(int seed, int cases)
    {
        var mutator = new SceneMutator(seed);
        Survive(cases, () => (SceneText.Decode(mutator.File(), "scene", out _), []));
    }

    private static void FuzzSettings(int seed, int cases)
    {
        var mutator = new SceneMutator(seed);
        Survive(
            cases, () => (mutator.Scene(), [.. new int[mutator.Pick([1, 1, 2, 4])].Select(_ => mutator.Setting())]));
    }

    private static void FuzzMidi(int seed, int cases)
    {
        var mutator = new SceneMutator(seed);
        int read = 0;
        for (int i = 0; i < cases; i++)
        {
            try
            {
                List<ControlMove> moves = MidiControls.Read(mutator.Damage(MidiTests.Song), "song.mid");
                Assert.All(moves, move => Assert.True(move is { AtSeconds: >= 0 and < 1e15, Value: >= 0 and <= 127 }));
                Assert.Equal(moves.OrderBy(move => move.AtSeconds), moves);
                read++;
            }
            catch (InputException e)
            {
                Assert.StartsWith("song.mid ", e.Message, StringComparison.Ordinal);
            }
        }

        Assert.InRange(read, cases / 100, cases - (cases / 100));
    }

    private static void Survive(int cases, Func<(string Text, string[] Settings)> next)
    {
        int read = 0;
        for (int i = 0; i < cases; i++)
        {
            (string text, string[] settings) = ("", []);
            try
            {
                (text, settings) = next();
                var source = new SceneSource("scene", "scene", text, Path.GetTempPath());

                // The empirical models refuse every scene with free sources.
                string model = text.Contains("[[sources]]", StringComparison.Ordinal) ? "fdtd" : "wyld";
                LoadedScene loaded = SceneFile.Load(source, new SceneOverrides { Settings = settings, Model = model });
                AssertResolvedSceneReadsBack(loaded);
                if (++read % ScenesPerPlacement == 0
                    && loaded.Scene.Compartments.Select((_, compartment) =>
                        Grid.For(loaded.Scene, compartment).Cells).Sum() < MaxCells)
                {
                    SceneFile.Load(source, new SceneOverrides { Settings = settings, Model = "baked" });
                }
            }
            catch (InputException e)
            {
                Assert.All(e.Message.Split('\n'), line =>
                    Assert.Matches(@"^scene(:\d+| \(given .*\))?: \S", line));
            }
            catch (Exception e)
            {
                Assert.Fail($"Case {i}, with {string.Join(" | ", settings)}:\n{e}\n{text.ReplaceLineEndings(" | ")}");
            }
        }

        // Both outcomes must be common, or the cases would miss half of the reader.
        Assert.InRange(read, cases / 20, cases - (cases / 20));
    }

    /// <summary>This also shows that every number is finite, since JSON can hold no other.</summary>
    private static void AssertResolvedSceneReadsBack(LoadedScene loaded)
    {
        JsonObject resolved = loaded.Resolved();
        if (!loaded.Scene.Air.Absorbs)
        {
            // Beside the speed that it led to, the temperature has no effect of its own.
            resolved["air"]!.AsObject().Remove("temperature");
        }

        string? refusal = null;
        try
        {
            Assert.Equal(resolved.ToJsonString(), SceneFile.Parse(TomlText.Of(resolved)).Resolved().ToJsonString());
        }
        catch (InputException e)
        {
            refusal = e.Message;
        }

        Assert.Null(refusal);
    }
}
