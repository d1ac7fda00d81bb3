using Fdtd.Scenes.Reading;

namespace Fdtd.Scenes.Tests.Reading;

public class BuiltInSceneTests
{
    public static TheoryData<string> Names => [.. BuiltInScenes.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_built_in_scene_loads_with_no_warning(string name)
    {
        LoadedScene loaded = SceneFile.Load(name);

        Assert.Empty(loaded.Warnings);
        Assert.NotEmpty(loaded.Scene.Title);
        Assert.Matches("(?m)^format = [12]", BuiltInScenes.Text(name));
    }
}
