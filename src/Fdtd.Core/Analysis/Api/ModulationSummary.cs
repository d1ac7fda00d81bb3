using Fdtd.Core.Analysis.Modulation;

namespace Fdtd.Core.Analysis;

/// <summary>What the rotors did to a held sound.</summary>
public sealed class ModulationSummary
{
    private readonly ModulationAnalysis analysis;

    internal ModulationSummary(ModulationAnalysis analysis) => this.analysis = analysis;

    /// <summary>The tone that was asked for, or else the strongest partial that follows the main rotor.</summary>
    public double ToneHz => analysis.Main.FrequencyHz;

    /// <summary>The main rotor's rate, or the one that it holds longest. Null if nothing repeats.</summary>
    public double? RotationHz => analysis.RotationHz;

    /// <summary>The rate of another rotor, if one was heard.</summary>
    public double? SecondRotationHz => analysis.SecondRotationHz;

    /// <summary>The 95th minus the 5th percentile of the level.</summary>
    public double AmDepthDb => analysis.AmDepthDb;

    /// <summary>Half that spread of the frequency, in percent of the tone.</summary>
    public double FmPercent => analysis.FmPercent;
}
