<script setup lang="ts">
import type { RteEditor } from 'rte-ai-editor';
import { ref, useTemplateRef } from 'vue';

const story = ref('<p>we met on the bridge.</p>');
const answers = ref(0);
const element = useTemplateRef<RteEditor>('element');
const ckeditor = ref<RteEditor['editor']>();

function sign() {
  ckeditor.value?.execute('insertText', { text: ' Yours, Ada' });
}
</script>

<template>
  <rte-editor
    id="editor"
    ref="element"
    v-model="story"
    label="Story"
    @rte-ready="ckeditor = element?.editor"
    @ai-response="answers++"
  />
  <button :disabled="!ckeditor" @click="sign">Sign</button>
  <button @click="story = ''">Clear</button>
  <p>Answers from the AI: <output id="answers">{{ answers }}</output></p>
  <pre id="html">{{ story }}</pre>
</template>
