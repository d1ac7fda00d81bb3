using Fdtd.Core.Geometry;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;

namespace Fdtd.Core.Baking.Recording;

/// <summary>Records a mic's response until it meets the tolerance, and then trims it.</summary>
internal sealed class Baker(BakePlan plan, DiscreteCompartment compartment, Backend backend)
{
    /// <summary>Raise it with any change that makes the same discrete problem bake to other samples.</summary>
    public const int Revision = 1;

    // The error budget: these fractions of the tolerance go to truncation and to missing orders, and the rest to
    // trimming.
    private const double EndShare = 0.5;
    private const double MissingOrdersShare = 0.1;

    // Recording goes on for infrasound that the wake does not explain, but for at most this multiple of the time that
    // the audible band needed.
    private const double GraceRatio = 3;
    private const double MaxGraceSeconds = 0.5;

    private const int MinFrames = 8;

    /// <summary>A mic that has heard nothing after this many crossings of the grid counts as sealed off.</summary>
    private const double CrossingsForSilence = 8;

    private readonly double tolerance = Decibels.ToPower(plan.Scene.Bake.ToleranceDb);
    private readonly double frameSeconds = EnergyMeter.Hop / plan.Band.RateHz;

    /// <summary>The last quarter must be long enough to hold an echo from the far end of the domain.</summary>
    public static double MinSeconds(BakePlan plan) =>
        Math.Max(4 * plan.CrossingSeconds, MinFrames * EnergyMeter.Hop / plan.Band.RateHz);

    /// <exception cref="InputException">The response does not come within the tolerance.</exception>
    /// <exception cref="SimulationException">The field diverged or the device failed.</exception>
    public MicResponse Bake(IProgress<double>? progress = null, CancellationToken token = default)
    {
        int[] orders = [.. plan.Components.Select(component => component.Orders)];
        while (orders.Length > 0)
        {
            using var run = new ReciprocalRun(plan, orders, compartment, backend);
            if (Record(run, progress, token, out double[] missing) is { } response)
            {
                return response;
            }

            double limit = MissingOrdersShare * tolerance / orders.Length;
            orders = [.. orders.Zip(missing, (count, share) => share > limit ? 2 * count : count)];
            if (orders.Max() > BakePlan.MaxOrders)
            {
                double reachedDb = Math.Ceiling(Decibels.FromPower(missing.Sum() / MissingOrdersShare));
                throw Refusal(
                    "changes too sharply with the rotor's angle",
                    $"Move the rotor away from walls and mics, use a finer grid, set bake.tolerance_db to {reachedDb}");
            }
        }

        return new MicResponse(plan.Band.RateHz, 0, []);
    }

    /// <summary>Returns null if more orders are needed, and reports the energy in the highest ones.</summary>
    private MicResponse? Record(
        ReciprocalRun run, IProgress<double>? progress, CancellationToken token, out double[] missing)
    {
        int frames = (int)Math.Min(Math.Round(MinSeconds(plan) / frameSeconds), int.MaxValue / 256);
        double? graceEndSeconds = null;
        DecayAnalysis? decay = null;
        for (double done = 0; ; frames += Math.Max(1, frames / 16))
        {
            double seconds = frames * frameSeconds;
            if (graceEndSeconds is not { } graceEnd || seconds > 2 * graceEnd)
            {
                RefuseIfHopeless(frames, run, decay);
            }

            run.RecordUpTo(frames * EnergyMeter.Hop, token);
            decay = new DecayAnalysis(run.Tracks.SelectMany(tracks => tracks));
            missing = decay.IsFinite ? MissingOrders(run, decay) : throw Diverged();
            if (missing.Sum() > MissingOrdersShare * tolerance)
            {
                return null;
            }

            bool mayYetArrive = decay.IsSilent && seconds < CrossingsForSilence * plan.CrossingSeconds;
            if (!mayYetArrive
                && decay.RemainingEnergy <= EndShare * tolerance && new ResponseTruncation(plan, run) is var truncation
                && truncation.Loss <= EndShare * tolerance)
            {
                graceEndSeconds ??= seconds + Math.Min(GraceRatio * seconds, MaxGraceSeconds);
                if (truncation.Infrasound <= tolerance || seconds >= graceEndSeconds)
                {
                    return truncation.Response(trimmingBudget: tolerance - truncation.Loss - missing.Sum());
                }
            }

            // The residual in dB falls quickly at first, and then about linearly with time.
            done = Math.Max(
                done, Math.Pow(Math.Clamp(Math.Log(decay.RemainingEnergy) / Math.Log(tolerance), 0, 0.97), 2));
            progress?.Report(decay.IsSilent ? done = 0 : done);
        }
    }

    private double[] MissingOrders(ReciprocalRun run, DecayAnalysis decay) =>
    [
        .. run.Tracks.Select(tracks => decay.ShareOf(tracks[^plan.SpareOrders(tracks[0].Rotor)..])),
    ];

    private void RefuseIfHopeless(int nextFrames, ReciprocalRun run, DecayAnalysis? decay)
    {
        double seconds = nextFrames * frameSeconds, max = plan.Scene.Bake.MaxLengthSeconds;
        const string Cure = "Add absorbing surfaces or an open boundary, raise bake.max_length or bake.tolerance_db";

        // Well into the time allowed, a response that falls at a third of the rate it needs will not catch up.
        bool isFarTooSlow = seconds > Math.Max(max / 4, 1) && decay is { IsSilent: false }
            && Decibels.FromPower(decay.DecayRatio) * 2 * max / seconds > plan.Scene.Bake.ToleranceDb / 3;
        if (seconds > max || isFarTooSlow)
        {
            string reached = decay is { IsSilent: false }
                ? $" (after {seconds:0.##} s its last quarter is at {Decibels.FromPower(decay.LastQuarter):0} dB)"
                : "";
            throw Refusal(
                $"does not decay to {plan.Scene.Bake.ToleranceDb} dB within bake.max_length = {max} s{reached}", Cure);
        }

        // A growing list takes up to twice its contents, and the trimmed copy as much again.
        double bytes = 3.0 * 8 * nextFrames * EnergyMeter.Hop * run.Tracks.Sum(tracks => tracks.Length);
        if (bytes > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
        {
            throw Refusal($"outgrows the memory after {seconds:0.##} s", "Add absorption, lower grid.max_frequency");
        }
    }

    private InputException Refusal(string cause, string cure) =>
        new($"The scene cannot be baked: the response at mic '{plan.Mic.Name}' {cause}. "
            + $"{cure}, or use the fdtd model.");

    private SimulationException Diverged() => new(
        $"The field diverged while mic '{plan.Mic.Name}' was baked. Lower grid.courant, keep walls clear of a " +
        "clayton or cummings edge, or use boundary = \"pml\".");
}
