using Fdtd.Core.Description;
using Fdtd.Core.Empirical;
using Fdtd.Core.Registry;
using Fdtd.Core.Signals;
using Fdtd.Scenes.Reading;

namespace Fdtd.Scenes.Tests;

public class EmpiricalSceneTests
{
    private static readonly float[] Input = [.. Enumerable.Range(0, 8000).Select(n => (float)Math.Sin(n * n / 2e4))];

    /// <summary>An empirical model refuses a scene with sources that are not rotors.</summary>
    public static TheoryData<string> SceneNames =>
        [.. BuiltInScenes.Names.Where(name => !BuiltInScenes.Text(name)!.Contains("[[sources]]"))];

    [Theory]
    [InlineData("penniman")]
    [InlineData("friesen")]
    [InlineData("wyld")]
    [InlineData("pecquais")]
    [InlineData("pecquais-doppler")]
    public void An_authors_scene_is_the_set_up_that_the_model_has_without_a_scene(string name)
    {
        Scene scene = SceneFile.Load(name).Scene;
        using EmpiricalModel fromScene = ModelKind.Of(scene.Model).Create!(scene, 48000);
        using EmpiricalModel plain = name switch
        {
            "penniman" => new PennimanModel(),
            "friesen" => new FriesenModel(),
            "wyld" => new WyldModel(),
            "pecquais" => new PecquaisModel(),
            _ => new PecquaisModel(controls: new Dictionary<string, object> { ["preset"] = "doppler-whirl" }),
        };

        foreach (RotorSpeed speed in (RotorSpeed[])[RotorSpeed.Fast, RotorSpeed.Stop])
        {
            fromScene.SetSpeed(speed);
            plain.SetSpeed(speed);
            Assert.InRange(Play(plain).Zip(Play(fromScene), (a, b) => Math.Abs(a - b)).Max(), 0, 1e-5);
        }
    }

    [Theory]
    [MemberData(nameof(SceneNames))]
    public void Every_model_gives_every_mic_of_a_built_in_scene_a_sensible_level(string name)
    {
        Scene scene = SceneFile.Load(name, ["model=wyld"]).Scene;
        foreach (string model in ModelKind.Empirical.Select(kind => kind.Name))
        {
            using EmpiricalModel empirical = ModelKind.Of(model).Create!(scene, 48000);

            float[][] frames = [.. Play(empirical).Chunk(scene.Mics.Length)];

            Assert.Equal(scene.Mics.Select(mic => mic.Name), empirical.Outputs);
            Assert.All(scene.Mics.Index(), mic => Assert.InRange(
                Decibels.FromAmplitude(frames.Max(frame => Math.Abs(frame[mic.Index]))), -40, 15));
        }
    }

    private static float[] Play(EmpiricalModel model)
    {
        float[] output = new float[Input.Length * model.Outputs.Count];
        model.Process(Input, output);
        return output;
    }
}
