using Fdtd.Core.Description;
using Fdtd.Core.Geometry;
using Fdtd.Core.Signals;
using Fdtd.Scenes.Fields;

namespace Fdtd.Scenes.Experiments;

/// <summary>The mean of p² in each cell.</summary>
internal sealed class MeanSquare(CompartmentMap map)
{
    private readonly double[] sums = new double[map.Cells.Length];
    private long frames;

    /// <summary>Over the frames that a run kept.</summary>
    public static float[] Of(FieldSeries series)
    {
        var mean = new MeanSquare(series.Map);
        foreach (Snapshot frame in series.Frames)
        {
            mean.Add(frame.Pressure);
        }

        return mean.Result();
    }

    /// <summary>Over a span of time, by running the direct solver to its end.</summary>
    public static float[] Of(Scene scene, int compartment, double fromSeconds, double toSeconds, InMemoryRunner runner)
    {
        // p² reaches twice the field's highest frequency. Sampled faster than that, nothing aliases onto its mean.
        double stepSeconds = Grid.For(scene, compartment).TimeStepSeconds;
        double longest = 1 / (2 * BandLimit.StopRatio * scene.Compartments[compartment].MaxFrequencyHz);
        double interval = stepSeconds * Math.Max(1, Math.Floor(longest / stepSeconds));
        int count = (int)Math.Ceiling((toSeconds - fromSeconds) / interval);
        double[] times = [.. Enumerable.Range(0, count).Select(i => fromSeconds + (i * interval))];

        var map = CompartmentMap.Of(scene, compartment);
        var mean = new MeanSquare(map);
        float[] pressure = new float[map.Cells.Length];
        runner.Watch(scene, compartment, times, frame => mean.Add(map.Take(frame, pressure).Pressure));
        return mean.Result();
    }

    private void Add(float[] pressure)
    {
        for (int cell = 0; cell < sums.Length; cell++)
        {
            sums[cell] += (double)pressure[cell] * pressure[cell];
        }

        frames++;
    }

    private float[] Result() => Array.ConvertAll(sums, sum => (float)(sum / frames));
}
