using Fdtd.Core.Empirical;

namespace Fdtd.Scenes.Reading.Keys;

/// <summary>The keys of [models.M], which are the controls of the empirical models.</summary>
internal static class ModelKeys
{
    public static Key[] Models() =>
    [
        .. ControlCatalog.Models.Select(model => new Key(
            model,
            new TableSchema(() => [.. ControlCatalog.For(model).Select(KeyOf)]),
            $"The controls of the `{model}` model.")),
    ];

    private static Key KeyOf(Control control)
    {
        ValueSchema schema = control.Kind switch
        {
            ControlKind.Switch => ValueSchemas.Flag,
            ControlKind.Choice => new ChoiceSchema([.. control.Choices]),
            _ => new NumberSchema(control.Minimum, control.Maximum, whole: control.Kind == ControlKind.WholeNumber),
        };
        return new Key(control.Name, schema, control.Description, control.Default);
    }
}
