using BenchmarkDotNet.Attributes;
using Fdtd.Core.Description;
using Fdtd.Core.Empirical;
using Fdtd.Core.Registry;
using Fdtd.Core.Verification;
using Fdtd.Scenes.Reading;

namespace Fdtd.Benchmarks.Empirical;

/// <summary>
/// Each model in its author's set-up at the fast speed: 48 kHz, stereo, blocks of 128 frames, one core.
/// </summary>
public class EmpiricalBenchmarks
{
    public const int RateHz = 48000;
    public const int Seconds = 2;

    private const int BlockFrames = 128;

    private readonly float[] noise = Bench.Noise(Seconds * RateHz);
    private readonly float[] silence = new float[Seconds * RateHz];
    private readonly float[] output = new float[2 * BlockFrames];
    private EmpiricalModel model = null!;

    public static IReadOnlyList<string> Scenes { get; } =
        ["penniman", "friesen", "wyld", "pecquais", "pecquais-doppler"];

    [ParamsSource(nameof(Scenes))]
    public string Scene { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        Scene scene = SceneFile.Load(Scene, new SceneOverrides { Speed = RotorSpeed.Fast }).Scene;
        model = ModelKind.Of(scene.Model).Create!(scene, RateHz);
        for (int i = 0; i < 20; i++)
        {
            Play(noise);
        }
    }

    [Benchmark]
    public void Sound() => Play(noise);

    /// <summary>A short burst and then its decay, where denormals would show.</summary>
    [Benchmark]
    public void Silence()
    {
        model.Process(noise.AsSpan(0, BlockFrames), output);
        Play(silence.AsSpan(BlockFrames));
    }

    private void Play(ReadOnlySpan<float> input)
    {
        for (; !input.IsEmpty; input = input[BlockFrames..])
        {
            model.Process(input[..BlockFrames], output);
        }
    }
}
