using Fdtd.Core.Description;
using Fdtd.Scenes.Reading;

namespace Fdtd.Plots.Comparison;

/// <summary>What to compare, and where to put it.</summary>
/// <param name="Scenes">The scene, loaded once for each model.</param>
/// <param name="Folder">Created if need be.</param>
/// <param name="Output">The output of each run that is compared.</param>
/// <param name="Recordings">Recordings of the same input that stand beside the models.</param>
/// <param name="MayLeaveOutModels">Whether a model that refuses the scene is passed over with a warning.</param>
internal sealed record ComparisonRequest(
    IReadOnlyList<LoadedScene> Scenes,
    string Folder,
    ComparedOutput Output,
    IReadOnlyList<OutsideRecording> Recordings,
    bool MayLeaveOutModels)
{
    public Scene Scene => Scenes[0].Scene;

    public string Title => Scene.Title.Length > 0 ? Scene.Title : Scenes[0].Name;
}
