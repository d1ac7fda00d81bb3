using Fdtd.Scenes.Reading.Checking;

namespace Fdtd.Scenes.Reading.Keys;

/// <summary>The schemas that many keys share.</summary>
internal static class ValueSchemas
{
    public static readonly ValueSchema Flag = new FlagSchema();
    public static readonly ValueSchema Name = new TextSchema("a name", SceneLimits.NameLength);
    public static readonly ValueSchema FilePath = new TextSchema("a path");
    public static readonly ValueSchema Metres = new NumberSchema(0, SceneLimits.Metres, "m");
    public static readonly ValueSchema PositiveMetres = new NumberSchema(0.0001, SceneLimits.Metres, "m");
    public static readonly ValueSchema Seconds = new NumberSchema(0, SceneLimits.Seconds, "s");
    public static readonly ValueSchema PositiveSeconds = new NumberSchema(0.0001, SceneLimits.Seconds, "s");
    public static readonly ValueSchema Hertz = new NumberSchema(1, 200_000, "Hz");
    public static readonly ValueSchema Degrees = new NumberSchema(-3600, 3600, "degrees");
    public static readonly ValueSchema Rpm = new NumberSchema(0, 1_000_000, "rpm");
    public static readonly ValueSchema GainDb = new NumberSchema(-120, 60, "dB");
    public static readonly ValueSchema Position = Pair(
        new NumberSchema(-SceneLimits.Metres, SceneLimits.Metres, "m"), "[x, y]");

    public static ValueSchema Pair(ValueSchema item, string expected) => new ListSchema(item, 2, 2, expected);

    public static ValueSchema Whole(int min, int max, string unit = "") =>
        new NumberSchema(min, max, unit, whole: true);

    public static ValueSchema ListOfTables(Func<Key[]> keys, int min, int max) =>
        new ListSchema(new TableSchema(keys), min, max, min == 0 ? "a list of tables" : "one or more tables");

    public static ValueSchema NamedTables(Func<Key[]> keys, int max) =>
        new MapSchema(new TableSchema(keys), max, "named tables");
}
