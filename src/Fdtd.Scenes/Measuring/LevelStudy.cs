using Fdtd.Core.Analysis;
using Fdtd.Core.Description;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;
using Fdtd.Core.Wave;
using Fdtd.Scenes.Reading.Checking;
using static System.FormattableString;

namespace Fdtd.Scenes.Measuring;

/// <summary>
/// Adds rungs to a ladder until its errors can be trusted, the cheap ones first, and reports on them.
/// </summary>
internal sealed class LevelStudy
{
    private readonly GridLadder ladder;
    private readonly BandEstimate[] bands = [];

    public LevelStudy(GridLadder ladder)
    {
        this.ladder = ladder;
        if (!ladder.HasSources)
        {
            return;
        }

        BandEstimate[] Estimates() => [.. ladder.Bands.Select(band => new BandEstimate(ladder, band))];
        if (ladder.TryCoarser())
        {
            ladder.TryCoarser();
            bands = Estimates();
        }

        if ((bands is [] || !Array.TrueForAll(bands, band => band.IsSettled)) && ladder.TryFiner())
        {
            bands = Estimates();
        }

        if (bands is [])
        {
            throw ladder.Refused();
        }
    }

    private Compartment Spec => ladder.Moving.Compartments[0];

    public IEnumerable<MicErrors> Mics() => ladder.Moving.Mics.Select((mic, index) => new MicErrors(
        mic.Name,
        Spec.Name,
        [
            .. ladder.Bands.Select((band, i) => bands.ElementAtOrDefault(i)?.Errors[index] is { } error
                ? new BandError(
                    band.NominalHz,
                    Math.Round(Decibels.FromPower(Math.Max(error, BandEstimate.Floor)), 1),
                    rough: !bands[i].IsSettled || !ladder.Decayed)
                : new BandError(band.NominalHz, null, rough: false)),
        ]));

    public LevelConvergence Summary(double targetDb, Backend backend)
    {
        Rung finest = ladder.Rungs[0];
        IEnumerable<GridNeed> fitted = Needs(finest, band => (band.FinestErrors.Max(), band.Order), targetDb, backend);

        // Whatever the staircase rounds to whole cells is wrong to the first order.
        bool isRounded = ladder.Moving.Walls.Length > 0 || Spec.Injection == Injection.Nearest
            || Spec.Boundary is Boundary.Rigid or Boundary.Dirichlet;
        IEnumerable<GridNeed> staircase = Spec.Scheme == Scheme.Staircase
            ? Needs(ladder.AsItIs, band => (band.Errors.Max(), isRounded ? 1 : 2), targetDb, backend)
            : [];
        return new LevelConvergence
        {
            Name = Spec.Name,
            Scheme = Spec.Scheme,
            Spacing = ladder.AsItIs.Grid.SpacingMetres,
            ComparedSpacings =
                [.. ladder.Rungs.Where(rung => rung != ladder.AsItIs).Select(rung => rung.Grid.SpacingMetres)],
            Angles = finest.Spectra.Length,
            Seconds = Math.Round(ladder.Seconds, 6),
            Decayed = ladder.Decayed,
            Needs = [.. staircase, .. fitted],
        };
    }

    public IEnumerable<string> Warnings()
    {
        string[] silent =
            [.. Mics().Where(mic => mic.Bands.All(band => band.ErrorDb is null)).Select(mic => $"'{mic.Name}'")];
        if (silent.Length > 0)
        {
            yield return $"No sound reaches {MessageFormatting.List(silent, "or")}, so there is no error to give.";
        }

        if (!ladder.HasSources)
        {
            yield break;
        }

        string[] unsettled =
            [.. ladder.Bands.Where((_, i) => !bands[i].IsSettled).Select(band => FrequencyBand.Text(band.NominalHz))];
        if (!ladder.Rungs[0].ResolvesWalls)
        {
            yield return "Even the finest grid does not resolve every opening and part of the walls, so the true "
                + "errors may be much larger. Use the spacing that the scene's own warning gives, and estimate again.";
        }
        else if (unsettled.Length > 0)
        {
            yield return $"At {MessageFormatting.List(unsettled, "and")} the grids do not converge steadily yet, so "
                + "the true errors may be much larger. " + (ladder.Refusal is { } refusal
                    ? $"A finer grid cannot be run: {refusal}"
                    : "Estimate again on a finer grid.");
        }

        if (!ladder.Decayed)
        {
            yield return Invariant(
                $"The sound had not decayed after {ladder.Seconds:0.###} s, so the errors are those of ")
                + "that time alone. They grow by up to 6 dB for each doubling of it. Give the walls some absorption, "
                + "or raise the longest length.";
        }

        if (ladder.HasOtherEdge)
        {
            yield return "The errors include what the domain's edge reflects, which no spacing cures. The fitted grids "
                + "that are advised have boundary = \"pml\".";
        }

        if (ladder.HasDampedMedium)
        {
            yield return "A medium's damping acts once in each time step, so on another grid it is another material. "
                + "The errors are for the material as it is on this grid. To keep it on another, scale 1 / damping - 1 "
                + "by the square of the time step.";
        }
    }

    /// <summary>
    /// Follows the error of the worst mic from one grid, whose cost goes as the cube of its fineness.
    /// </summary>
    private IEnumerable<GridNeed> Needs(
        Rung from, Func<BandEstimate, (double? Error, double Order)> lawOf, double targetDb, Backend backend)
    {
        double own = from.Grid.SpacingMetres;
        double cost = WaveCost.SecondsPerStep(from.Scene, 0, backend) / from.Grid.TimeStepSeconds;
        Scheme scheme = from.Scene.Compartments[0].Scheme;

        // No grid is advised that is coarser than one that was seen to work.
        double spacing = scheme == Scheme.Fitted
            ? (ladder.Rungs.TakeWhile(rung => rung.ResolvesWalls).LastOrDefault() ?? from).Grid.SpacingMetres
            : own;
        foreach ((FrequencyBand band, BandEstimate estimate) in ladder.Bands.Zip(bands))
        {
            if (lawOf(estimate) is ({ } error, double order))
            {
                spacing = Math.Min(spacing, own * Math.Pow(Decibels.ToPower(targetDb) / error, 0.5 / order));
            }

            // Two digits, rounded down.
            decimal unit = (decimal)Math.Pow(10, Math.Floor(Math.Log10(spacing)) - 1);
            double round = (double)(Math.Floor((decimal)spacing / unit) * unit);
            yield return new GridNeed(band.NominalHz, scheme, round, cost * Math.Pow(own / round, 3));
        }
    }
}
