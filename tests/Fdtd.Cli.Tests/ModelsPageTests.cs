using Fdtd.Core.Empirical;
using Fdtd.Core.Registry;
using Fdtd.Tests;

namespace Fdtd.Cli.Tests;

public class ModelsPageTests
{
    [Fact]
    public void The_manual_lists_every_control_with_its_range_and_default()
    {
        string page = File.ReadAllText(Checkout.PathOf("docs/models.md"));

        foreach (Control control in ModelKind.All.SelectMany(model => model.Controls()))
        {
            string values = control.Kind switch
            {
                ControlKind.Switch => "`true`, `false`",
                ControlKind.Choice => string.Join(", ", control.Choices.Select(word => $"`{word}`")),
                _ => FormattableString.Invariant($"{control.Minimum} to {control.Maximum}"),
            };
            string byDefault = control.Default switch
            {
                null => "",
                double number => FormattableString.Invariant($"{number} |"),
                var word => $"`{word}` |".ToLowerInvariant(),
            };
            string row = $"| `{control.Name}`{(control.IsLive ? "" : " (*fixed*)")} | {values} | {byDefault}";
            Assert.Contains(row, page, StringComparison.Ordinal);
        }
    }
}
