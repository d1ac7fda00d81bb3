using Fdtd.Core.Baking.Convolution;
using Fdtd.Core.Description;
using Fdtd.Core.Wave;

namespace Fdtd.Core.Baking.Recording;

/// <summary>Estimates the time and memory of baking and playing a scene, without baking it.</summary>
internal sealed class BakeCost
{
    /// <summary>The cost of one receiver weight, in cell updates.</summary>
    private const double CellsPerWeight = 1.0;

    /// <summary>The time to transform, meter, store and set up one sample of one angular order.</summary>
    private const double SecondsPerOrderSample = 150e-9;

    // Times for one frame on one core: transforming 16 orders, reading one partition of them, and the fixed work for a
    // rotor or a file.
    private const double SecondsPerTransform = 20e-9;
    private const double SecondsPerPartition = 6e-9;
    private const double SecondsPerChannel = 45e-9;
    private const int Lanes = 16;

    /// <summary>The mean length of a trimmed order, as a fraction of the recording's.</summary>
    private const double KeptShare = 0.45;

    private const int BytesPerSample = 8;

    private double recordingBytes;
    private double groups;

    /// <summary>The taps of all groups on all paths, and as many again for the spectra of their signals.</summary>
    private double groupTaps;

    private BakeCost()
    {
    }

    /// <summary>The length of the longest response.</summary>
    public double ResponseSeconds { get; private set; }

    /// <summary>Wall-clock time, with nothing in the cache.</summary>
    public double BakeSeconds { get; private set; }

    /// <summary>Wall-clock time for each second of output after that, on all cores.</summary>
    public double PlaySecondsPerSecond { get; private set; }

    public long MemoryBytes { get; private set; }

    /// <param name="directSeconds">
    /// For a compartment's index, the time that the direct solver takes for one second.
    /// </param>
    public static BakeCost Of(Scene scene, Func<int, double> directSeconds)
    {
        var cost = new BakeCost();
        foreach (IGrouping<int, BakePlan> compartment in BakePlan.For(scene)
            .Where(plan => plan.Components.Length > 0).GroupBy(plan => plan.Mic.Compartment))
        {
            cost.AddCompartment(scene, compartment.Key, [.. compartment], directSeconds(compartment.Key));
        }

        cost.AddPlaying(scene);
        return cost;
    }

    public double Seconds(double outputSeconds) => BakeSeconds + (PlaySecondsPerSecond * outputSeconds);

    /// <summary>A point covers 8 by 8 cells, and a mouth a strip as wide. Rows are read in whole vectors.</summary>
    private static double WeightsOf(BakePlan plan) => plan.Components.Sum(part =>
        2.0 * part.Orders * plan.Scene.Rotors[part.Rotor].Sources.Sum(source =>
            64 + (14 * source.MouthMetres / plan.Grid.SpacingMetres)));

    private void AddCompartment(Scene scene, int compartment, BakePlan[] plans, double directSeconds)
    {
        double ringing = Math.Min(RingingTime.Seconds(scene, compartment), scene.Bake.MaxLengthSeconds);
        double seconds = ResponseLength.Seconds(plans[0], ringing);
        foreach (BakePlan plan in plans)
        {
            double samples = seconds * plan.Band.RateHz * plan.Components.Sum(part => part.Orders);
            double listening = 1 + (CellsPerWeight * WeightsOf(plan) / plan.Grid.Cells);
            BakeSeconds += (seconds * directSeconds * listening) + (samples * SecondsPerOrderSample);
            recordingBytes = Math.Max(
                recordingBytes, WaveCost.Of(scene, compartment).MemoryBytes + (3 * BytesPerSample * samples));
        }

        // Order 0 keeps its group at the full length.
        double groupsHere = plans.Max(plan =>
            plan.Components.Sum(part => Math.Ceiling((double)part.Orders / Lanes)));
        groups += groupsHere;
        groupTaps += (plans.Length + 1) * scene.Output.SampleRateHz * seconds * (1 + ((groupsHere - 1) * KeptShare));
        ResponseSeconds = Math.Max(ResponseSeconds, seconds);
    }

    private void AddPlaying(Scene scene)
    {
        int rateHz = scene.Output.SampleRateHz;
        Partitioning cuts = Partitioning.ForFiles((int)Math.Min(ResponseSeconds * rateHz, 1e9));
        double partitions = (groupTaps / cuts.Runs[0].Block) + groups;
        double shared =
            (groups * SecondsPerTransform * Lanes / Convolver.NativeLanes) + (partitions * SecondsPerPartition);
        int channels = scene.Rotors.Length + scene.Mics.Length + scene.Mixes.Length;
        PlaySecondsPerSecond =
            rateHz * ((shared / Math.Clamp(groups, 1, Environment.ProcessorCount)) + (channels * SecondsPerChannel));

        // Partitions are padded to twice their length, and setting them up takes two copies of the taps.
        double vectors =
            (2 * partitions * cuts.Runs[0].Block) + groupTaps + (2.0 * cuts.TickFrames * scene.Rotors.Length);
        MemoryBytes = (long)Math.Min(recordingBytes + (BytesPerSample * Lanes * vectors), 1e18);
    }
}
