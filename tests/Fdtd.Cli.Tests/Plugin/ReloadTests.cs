namespace Fdtd.Cli.Tests.Plugin;

/// <summary>It takes as long as all the other hosts, and in a class of its own it runs beside them.</summary>
[Trait("Suite", "Plugin")]
public sealed class ReloadTests : PublishedPlugin
{
    [Fact]
    public void Two_hundred_loads_and_unloads_leave_no_memory_behind()
    {
        double[] kilobytes = Numbers(Compile("host", "lilv-0"), "cycle", "200");

        (double early, double late) = (kilobytes[10..30].Average(), kilobytes[^20..].Average());
        Console.WriteLine($"Resident: {early:0} kB after some 20 loads, and {late:0} kB after 200");
        Assert.InRange(late, 0, early + 1024);
    }
}
