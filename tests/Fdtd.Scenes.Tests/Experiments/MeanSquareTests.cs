using Fdtd.Core.Description;
using Fdtd.Scenes.Experiments;
using Fdtd.Scenes.Fields;
using static Fdtd.Scenes.Tests.Fields.FieldScenes;

namespace Fdtd.Scenes.Tests.Experiments;

public sealed class MeanSquareTests
{
    [Fact]
    public void The_rms_of_a_still_tone_is_that_of_the_hankel_function_in_every_cell()
    {
        Scene scene = Load().Scene;
        float[] mean = Play(runner => MeanSquare.Of(scene, 0, 0.04, 0.1, runner));
        Assert.All(OpenCells(CompartmentMap.Of(scene, 0)), cell =>
            Assert.InRange(
                10 * Math.Log10(mean[cell.Index] / (Math.Pow(Green(cell.Metres).Magnitude, 2) / 2)), -0.1, 0.1));
    }

    [Fact]
    public void Snapshots_a_quarter_period_apart_give_half_the_squared_amplitude()
    {
        Snapshot[] frames =
            [.. Enumerable.Range(0, 4).Select(i => new Snapshot(i, [], [3 * float.SinPi((i / 2f) + 0.1f)]))];
        CompartmentMap cell = CompartmentMap.Of(Load().Scene, 0) with { Nx = 1, Ny = 1, Cells = [CellMarks.None] };
        Assert.Equal(4.5, Assert.Single(MeanSquare.Of(FieldSeries.Of(cell, frames))), 1e-5);
    }
}
