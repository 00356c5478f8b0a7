import { useState } from 'react';

export function App() {
  const [story, setStory] = useState('<p>we met on the bridge.</p>');
  const [answers, setAnswers] = useState(0);
  const [isShown, setShown] = useState(true);

  return (
    <>
      {isShown && (
        <rte-editor
          id="editor"
          label="Story"
          value={story}
          config={{ link: { defaultProtocol: 'https://' } }}
          onInput={(event) => setStory(event.currentTarget.value)}
          onai-response={() => setAnswers((count) => count + 1)}
        />
      )}
      <button id="toggle" onClick={() => setShown((was) => !was)}>
        {isShown ? 'Hide' : 'Show'}
      </button>
      <button onClick={() => setStory('')}>Clear</button>
      <p>
        Answers from the AI: <output id="answers">{answers}</output>
      </p>
      <pre id="html">{story}</pre>
    </>
  );
}
