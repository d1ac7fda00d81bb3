namespace Fdtd.Scenes.Measuring;

/// <summary>One of the figures that every band has.</summary>
/// <param name="Key">Its name in files and notes.</param>
/// <param name="Label">Its name in tables and plots.</param>
/// <param name="Unit">"s" or "dB".</param>
/// <param name="Of">Reads it.</param>
internal sealed record FigureKind(string Key, string Label, string Unit, Func<BandFigures, double?> Of)
{
    public static FigureKind Level { get; } = new("level_db", "Level", "dB", band => band.LevelDb);

    public static FigureKind InsertionLoss { get; } =
        new("insertion_loss_db", "Insertion loss", "dB", band => band.InsertionLossDb);

    public static FigureKind T30 { get; } = new("t30", "T30", "s", band => band.T30);

    public static IReadOnlyList<FigureKind> All { get; } =
    [
        Level, InsertionLoss, new("edt", "EDT", "s", band => band.Edt), new("t20", "T20", "s", band => band.T20), T30,
        new("c80_db", "C80", "dB", band => band.C80Db),
    ];

    /// <summary>Whether a band has this figure, but with a note against it.</summary>
    public bool IsDoubtful(BandFigures band) =>
        Of(band) is not null && band.Notes.Any(note => note.StartsWith(Key + ":", StringComparison.Ordinal));
}
